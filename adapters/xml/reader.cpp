#include "adapters/xml/reader.hpp"

#include <absl/cleanup/cleanup.h>

#include <algorithm>
#include <new>
#include <xercesc/sax/Locator.hpp>
#include <xercesc/sax/SAXParseException.hpp>
#include <xercesc/sax2/Attributes.hpp>
#include <xercesc/sax2/DefaultHandler.hpp>
#include <xercesc/util/OutOfMemoryException.hpp>
#include <xercesc/util/XMLEntityResolver.hpp>

#include "adapters/xml/reading/expansion_budget.hpp"
#include "adapters/xml/reading/fault_hints.hpp"
#include "adapters/xml/reading/name_resolver.hpp"
#include "adapters/xml/reading/prolog.hpp"
#include "adapters/xml/reading/tree_loader.hpp"
#include "adapters/xml/reading/utf16.hpp"
#include "adapters/xml/reading/xerces.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/vocabulary.hpp"
#include "runtime/sources/context.hpp"

namespace xsparql::xml {
namespace {

// A fragment is parsed as the content of this element.
constexpr std::string_view wrapper_start = "<fragment>";
constexpr std::string_view wrapper_end = "</fragment>";

constexpr std::string_view external_entity_hint =
    "external DTDs and entities are read only with --external-entities";

AttributeRole role_of_type(std::u16string_view type) {
  if (type == u"ID") return AttributeRole::id;
  return type.starts_with(u"IDREF") ? AttributeRole::idref : AttributeRole::plain;
}

}  // namespace

class Reader::Parse final : xercesc::DefaultHandler, xercesc::XMLEntityResolver {
 public:
  Parse(Input& input, Context& context, ReadOptions options, XmlSyntax::Form form)
      : input_(input),
        context_(context),
        options_(options),
        outer_depth_(form == XmlSyntax::Form::fragment ? 1 : 0) {}

  void run(XmlHandler& handler, TreeLoader* loader) {
    handler_ = &handler;
    loader_ = loader;
    start_xerces();
    Input& decoded = keep(decode_xml(input_, context_));
    Input& text = outer_depth_ == 0 ? decoded : wrap_fragment(decoded);
    handler.start_document();
    try {
      scan(text);
    } catch (const xercesc::OutOfMemoryException&) {
      throw std::bad_alloc();
    } catch (const xercesc::XMLException& fault) {
      throw Error("", "{}", to_utf8(fault.getMessage())).at(place());
    }
    handler.end_document();
  }

  const NameResolver& names() const { return names_; }
  Place place() const {
    if (locator_ == nullptr) return {input_.origin().name};
    return place_at(locator_->getPublicId(), locator_->getLineNumber(),
                    locator_->getColumnNumber());
  }

 private:
  Input& keep(std::unique_ptr<Input> input) { return *inputs_.emplace_back(std::move(input)); }

  Input& wrap_fragment(Input& text) {
    fragment_ = text.read_all();
    declaration_size_ = located([&] { return text_declaration_size(fragment_); });
    fragment_.replace(0, declaration_size_, wrapper_start).append(wrapper_end);
    return keep(std::make_unique<MemoryInput>(fragment_, text.origin()));
  }

  void scan(Input& text) {
    SaxParser parser(budget_, [this] { refuse_attributes(); });
    parser.setContentHandler(this);
    parser.setLexicalHandler(this);
    parser.setErrorHandler(this);
    parser.setXMLEntityResolver(this);
    // The locator is part of the parser.
    const absl::Cleanup forget_locator = [this] { locator_ = nullptr; };
    parser.parse(*source_of(text));
  }

  std::unique_ptr<TextSource> source_of(Input& text) {
    return std::make_unique<TextSource>(text, [this](std::size_t size) {
      context_.check_interrupt();
      budget_.earn(size);
    });
  }

  Place place_at(const XMLCh* name, XMLFileLoc line, XMLFileLoc column) const {
    Place where{to_utf8(name), line, column};
    if (where.file.empty()) where.file = input_.origin().name;
    if (outer_depth_ != 0 && line == 1 && column > wrapper_start.size()) {
      where.column = column - wrapper_start.size() + declaration_size_;
    }
    return where;
  }

  // Gives the current place to an error that has none.
  template <class Action>
  auto located(Action action) const -> decltype(action()) {
    try {
      return action();
    } catch (const FatalError&) {
      throw;
    } catch (Error& error) {
      if (error.place()) throw;
      throw std::move(error).at(place());
    }
  }

  [[noreturn]] void refuse_expansion() const {
    throw Error("", "the DTD expands the document to more than {} times its size",
                ExpansionBudget::growth_limit)
        .at(place());
  }

  [[noreturn]] void refuse_attributes() const {
    throw Error("", "the DTD declares more than {} attributes for one element",
                SaxParser::most_declared_attributes)
        .at(place());
  }

  void spend_on(std::u16string_view text) { budget_.spend(text.size() + sizeof(Tree::Record)); }

  std::string_view convert(std::u16string_view text) {
    spend_on(text);
    return converter_.convert(text);
  }

  void setDocumentLocator(const xercesc::Locator* locator) override { locator_ = locator; }

  void startDTD(const XMLCh* /*root*/, const XMLCh* /*public_id*/,
                const XMLCh* /*system_id*/) override {
    has_dtd_ = true;
  }

  void startElement(const XMLCh* /*uri*/, const XMLCh* /*local*/, const XMLCh* spelling,
                    const xercesc::Attributes& attributes) override {
    if (++depth_ <= outer_depth_) return;
    budget_.spend(sizeof(Tree::Record));
    handler_->start_element(located([&] { return enter_element(spelling, attributes); }));
    for (const NameResolver::Spelling* attribute : spellings_) {
      const NameResolver::Prefix* prefix = attribute->declares;
      if (prefix == nullptr || prefix->text == "xml") continue;
      handler_->namespace_binding(prefix->text, *prefix->uri);
    }
    for (std::size_t index = 0; index < spellings_.size(); ++index) {
      if (spellings_[index]->declares == nullptr) send_attribute(attributes, index);
    }
  }

  // Applies its declarations, and resolves its name and those of its attributes.
  Name enter_element(const XMLCh* spelling, const xercesc::Attributes& attributes) {
    if (depth_ - outer_depth_ > options_.depth_limit) {
      throw Error("", "elements are nested more than {} deep", options_.depth_limit);
    }
    spellings_.clear();
    for (std::size_t index = 0, count = attributes.getLength(); index < count; ++index) {
      NameResolver::Spelling& attribute = names_.attribute(attributes.getQName(index));
      spellings_.push_back(&attribute);
      if (attribute.declares == nullptr) continue;
      names_.bind(*attribute.declares, convert(attributes.getValue(index)), depth_);
    }
    resolve_attributes();
    return names_.resolve(names_.element(spelling));
  }

  // Xerces has compared their spellings, but two prefixes may mean the same.
  void resolve_attributes() {
    prefixed_.clear();
    for (NameResolver::Spelling* attribute : spellings_) {
      if (attribute->declares != nullptr) continue;
      const Name name = names_.resolve(*attribute);
      if (name.prefix_id() != 0) prefixed_.push_back(name.expanded_id());
    }
    if (prefixed_.size() < 2) return;
    std::sort(prefixed_.begin(), prefixed_.end());
    const auto twice = std::adjacent_find(prefixed_.begin(), prefixed_.end());
    if (twice == prefixed_.end()) return;
    throw Error("", "the attribute {} comes twice", Name::from_ids(*twice, 0).display());
  }

  void send_attribute(const xercesc::Attributes& attributes, std::size_t index) {
    const Name name = spellings_[index]->name;
    if (loader_ != nullptr && !loader_->wants_attribute(name))
      return spend_on(attributes.getValue(index));
    const std::string_view value = convert(attributes.getValue(index));
    if (name == xml_id_) {
      handler_->attribute(name, collapse_space(value));
      if (loader_ != nullptr) loader_->set_role(AttributeRole::id);
      return;
    }
    handler_->attribute(name, value);
    if (loader_ != nullptr && has_dtd_) loader_->set_role(role_of_type(attributes.getType(index)));
  }

  void endElement(const XMLCh* /*uri*/, const XMLCh* /*local*/, const XMLCh* /*name*/) override {
    names_.leave(depth_);
    if (depth_-- > outer_depth_) handler_->end_element();
  }

  void characters(const XMLCh* text, XMLSize_t size) override {
    if (loader_ != nullptr && !loader_->wants_leaves()) return spend_on({text, size});
    handler_->text(convert({text, size}));
  }

  void comment(const XMLCh* text, XMLSize_t size) override {
    handler_->comment(convert({text, size}));
  }

  void processingInstruction(const XMLCh* target, const XMLCh* text) override {
    const Name name = located([&] {
      NameResolver::Spelling& spelling = names_.attribute(target);
      if (spelling.prefix->text.empty()) return names_.resolve(spelling);
      throw Error("", "the target of a processing instruction cannot hold a colon");
    });
    handler_->processing_instruction(name, convert(text));
  }

  using DefaultHandler::resolveEntity;
  xercesc::InputSource* resolveEntity(xercesc::XMLResourceIdentifier* entity) override {
    const std::string reference = to_utf8(entity->getSystemId());
    if (options_.external_entities) {
      Resources& resources = *context_.services().resources;
      const std::string uri = resources.locate(reference, to_utf8(entity->getBaseURI()));
      Input& bytes = keep(located([&] { return resources.open(uri, ""); }));
      return source_of(keep(decode_xml(bytes, context_))).release();
    }
    if (depth_ > 0) {
      throw Error("", "the external entity {} was not read", excerpt(reference))
          .at(place())
          .hint(std::string(external_entity_hint));
    }
    has_skipped_declarations_ = true;
    return source_of(keep(std::make_unique<MemoryInput>("", input_.origin()))).release();
  }

  void fatalError(const xercesc::SAXParseException& fault) override {
    const std::string message = to_utf8(fault.getMessage());
    const bool lacks_entity = has_skipped_declarations_ && message.starts_with("entity ");
    throw Error("", "{}{}", message, lacks_entity ? "; the external DTD was not read" : "")
        .at(place_at(fault.getPublicId(), fault.getLineNumber(), fault.getColumnNumber()))
        .hint(std::string(lacks_entity ? external_entity_hint
                                       : hint_for_fault(message, input_.origin().extension)));
  }

  Input& input_;
  Context& context_;
  ReadOptions options_;
  XmlHandler* handler_ = nullptr;
  TreeLoader* loader_ = nullptr;  // The handler, if it is one.

  std::vector<std::unique_ptr<Input>> inputs_;
  std::string fragment_;
  std::size_t declaration_size_ = 0;
  ExpansionBudget budget_{[this] { refuse_expansion(); }};
  bool has_dtd_ = false;
  bool has_skipped_declarations_ = false;
  const xercesc::Locator* locator_ = nullptr;

  std::uint32_t outer_depth_;  // One inside a fragment's wrapper, else zero.
  std::uint32_t depth_ = 0;
  NameResolver names_;
  Utf8Converter converter_;
  std::vector<NameResolver::Spelling*> spellings_;  // Of the current element's attributes.
  std::vector<std::uint32_t> prefixed_;
  Name xml_id_{vocabulary::xml, "id"};
};

Reader::Reader(Input& input, Context& context, ReadOptions options, XmlSyntax::Form form)
    : parse_(std::make_unique<Parse>(input, context, options, form)) {}

Reader::~Reader() = default;

void Reader::read(XmlHandler& handler) { parse_->run(handler, nullptr); }

void Reader::read(TreeLoader& loader) { parse_->run(loader, &loader); }

Place Reader::place() const { return parse_->place(); }

std::vector<Name> Reader::element_names() const { return parse_->names().element_names(); }

}  // namespace xsparql::xml
