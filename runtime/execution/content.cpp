#include "runtime/execution/content.hpp"

#include <algorithm>

#include "runtime/model/array.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/vocabulary.hpp"

namespace xsparql::execution {
namespace {

// Passes a copied node on, and changes its namespaces as `declare copy-namespaces` asks.
class NamespaceFilter final : public XmlHandler {
 public:
  NamespaceFilter(Content& content, bool preserves, std::vector<std::string> hidden)
      : content_(content), preserves_(preserves), hidden_(std::move(hidden)) {}

  void start_document() override { content_.start_document(); }
  void end_document() override { content_.end_document(); }
  void start_element(Name name) override {
    content_.start_element(name);
    if (depth_++ != 0) return;
    for (const std::string& prefix : hidden_) content_.namespace_binding(prefix, "");
  }
  void end_element() override {
    content_.end_element();
    --depth_;
  }
  void namespace_binding(std::string_view prefix, std::string_view uri) override {
    if (preserves_) content_.namespace_binding(prefix, uri);
  }
  void attribute(Name name, std::string_view value) override { content_.attribute(name, value); }
  void text(std::string_view text) override { content_.text(text); }
  void comment(std::string_view text) override { content_.comment(text); }
  void processing_instruction(Name target, std::string_view text) override {
    content_.processing_instruction(target, text);
  }

 private:
  Content& content_;
  bool preserves_;
  std::vector<std::string> hidden_;
  std::size_t depth_ = 0;
};

}  // namespace

Flow Content::item(const Item& item) {
  const Type type = item.type();
  if (type == Type::node) {
    const Node node(item);
    if (node.kind() == NodeKind::namespace_binding) {
      namespace_node(node.name().local(), node.string_value());
    } else {
      replay(node, *this);
    }
  } else if (type == Type::array) {
    for (const Sequence& member : item.object<Array>().members()) items(member);
  } else if (is_callable(type)) {
    throw Error("XQTY0105", "{} cannot be the content of an element", describe(item));
  } else {
    if (follows_value_) text(" ");
    text(is_textual(type) ? item.text() : string_item(item).text());
    follows_value_ = true;
  }
  return Flow::more;
}

void Content::copy(const Sequence& items, const StaticContext& rules) {
  for (const Item& each : items) {
    if (each.type() != Type::node || Node(each).kind() > NodeKind::element) {
      item(each);
      continue;
    }
    const Namespaces own = Node(each).in_scope_namespaces();
    std::vector<std::string> hidden;
    for (const Binding& binding : bindings_) {
      const bool is_redeclared = rules.preserve_namespaces && own.find(binding.prefix);
      if (!rules.inherit_namespaces && !is_redeclared) hidden.push_back(binding.prefix);
    }
    NamespaceFilter filter(*this, rules.preserve_namespaces, std::move(hidden));
    replay(Node(each), filter);
  }
}

void Content::undeclare_withheld() {
  for (const std::string& prefix : withheld_prefixes_) {
    if (!is_own(find_binding(prefix)) && !has_attribute_with(prefix)) bind(prefix, "");
  }
  withheld_prefixes_.clear();
}

void Content::start_child() {
  undeclare_withheld();
  in_start_tag_ = false;
  follows_value_ = false;
}

// A document inside another node stands for its children.
void Content::start_document() {
  if (open_.empty()) handler_.start_document();
  undeclare_withheld();
  open_.push_back({NodeKind::document, bindings_.size()});
  follows_value_ = false;
}

void Content::end_document() {
  open_.pop_back();
  follows_value_ = false;
  if (open_.empty()) handler_.end_document();
}

void Content::start_element(Name name) {
  start_child();
  handler_.start_element(name);
  open_.push_back({NodeKind::element, bindings_.size()});
  in_start_tag_ = true;
  element_ = name;
  attributes_.clear();
  if (!many_attributes_.empty()) many_attributes_.clear();
  if (!bindings_.empty() || !name.uri().empty()) bind(name.prefix(), name.uri());
}

void Content::end_element() {
  start_child();
  bindings_.resize(open_.back().first_binding);
  open_.pop_back();
  handler_.end_element();
}

const Content::Binding* Content::find_binding(std::string_view prefix) const {
  const auto found = std::find_if(bindings_.rbegin(), bindings_.rend(),
                                  [&](const Binding& binding) { return binding.prefix == prefix; });
  return found == bindings_.rend() ? nullptr : &*found;
}

bool Content::is_own(const Binding* binding) const {
  return binding != nullptr && binding >= bindings_.data() + open_.back().first_binding;
}

void Content::bind(std::string_view prefix, std::string_view uri) {
  const Binding* current = find_binding(prefix);
  if (prefix == "xml" || uri == (current == nullptr ? std::string_view() : current->uri)) return;
  bindings_.push_back({std::string(prefix), std::string(uri)});
  handler_.namespace_binding(prefix, uri);
}

// The element's own name comes first: a declaration that contradicts it is left out.
void Content::namespace_binding(std::string_view prefix, std::string_view uri) {
  if (prefix == element_.prefix() || is_own(find_binding(prefix))) return;
  if (uri.empty() && !prefix.empty()) {
    withheld_prefixes_.emplace_back(prefix);
  } else {
    bind(prefix, uri);
  }
}

bool Content::has_attribute_with(std::string_view prefix) const {
  return !prefix.empty() && std::any_of(attributes_.begin(), attributes_.end(),
                                        [&](Name name) { return name.prefix() == prefix; });
}

void Content::namespace_node(std::string_view prefix, std::string_view uri) {
  require_start_tag("a namespace node");
  const Binding* current = find_binding(prefix);
  const bool is_used = is_own(current) || prefix == element_.prefix() || has_attribute_with(prefix);
  if (is_used && prefix != "xml" && (current == nullptr || current->uri != uri)) {
    throw Error("XQDY0102", "the prefix \"{}\" is bound to two namespaces on <{}>", prefix,
                element_.lexical());
  }
  bind(prefix, uri);
  // Even if it was inherited, it may not be bound otherwise on this element now.
  if (!is_own(find_binding(prefix))) bindings_.push_back({std::string(prefix), std::string(uri)});
}

void Content::require_start_tag(std::string_view what) const {
  if (open_.back().kind == NodeKind::document) {
    throw Error("XPTY0004", "a document node cannot hold {}", what);
  }
  if (!in_start_tag_) {
    throw Error("XQTY0024", "{} comes after the element's other content", what)
        .hint("put it first, or use string(...) for its text");
  }
}

// An attribute's prefix gives way to any binding that is in scope for another namespace.
Name Content::with_bound_prefix(Name attribute) {
  const std::string_view uri = attribute.uri();
  if (uri.empty()) return attribute;
  if (uri == vocabulary::xml) {
    return attribute.prefix() == "xml" ? attribute : Name(uri, attribute.local(), "xml");
  }
  const auto is_usable = [&](std::string_view prefix) {
    const Binding* current = find_binding(prefix);
    if (prefix.empty() || current == nullptr || current->uri == uri) return !prefix.empty();
    return !is_own(current) && prefix != element_.prefix() && !has_attribute_with(prefix);
  };
  std::string prefix(attribute.prefix());
  for (int attempt = 1; !is_usable(prefix); ++attempt) prefix = fmt::format("ns{}", attempt);
  bind(prefix, uri);
  return prefix == attribute.prefix() ? attribute : Name(uri, attribute.local(), prefix);
}

bool Content::is_new_attribute(Name name) {
  constexpr std::size_t few = 16;
  const bool is_new = attributes_.size() < few ? std::find(attributes_.begin(), attributes_.end(),
                                                           name) == attributes_.end()
                                               : many_attributes_.insert(name).second;
  attributes_.push_back(name);
  if (attributes_.size() == few) many_attributes_.insert(attributes_.begin(), attributes_.end());
  return is_new;
}

void Content::attribute(Name name, std::string_view value) {
  if (!in_start_tag_ || open_.back().kind != NodeKind::element) {
    require_start_tag(fmt::format("the attribute @{}", name.lexical()));
  }
  follows_value_ = false;
  name = with_bound_prefix(name);
  if (!is_new_attribute(name)) {
    throw Error("XQDY0025", "<{}> gets the attribute @{} twice", element_.lexical(),
                name.lexical());
  }
  handler_.attribute(name, value);
}

void Content::text(std::string_view text) {
  follows_value_ = false;
  if (text.empty()) return;
  undeclare_withheld();
  in_start_tag_ = false;
  handler_.text(text);
}

void Content::comment(std::string_view text) {
  start_child();
  handler_.comment(text);
}

void Content::processing_instruction(Name target, std::string_view text) {
  start_child();
  handler_.processing_instruction(target, text);
}

}  // namespace xsparql::execution
