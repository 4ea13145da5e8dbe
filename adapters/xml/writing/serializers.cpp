#include "adapters/xml/writing/serializers.hpp"

#include "adapters/xml/writing/content_type_filter.hpp"
#include "adapters/xml/writing/markup_writer.hpp"
#include "runtime/model/array.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/error.hpp"

namespace xsparql::xml {
namespace {

// The text method.
class TextWriter final : public XmlHandler {
 public:
  TextWriter(const Serialization& parameters, Output& output)
      : page_(parameters, output), escaper_(parameters, page_) {}

  void start_document() override {}
  void end_document() override {}
  void start_element(Name /*name*/) override {}
  void end_element() override {}
  void namespace_binding(std::string_view /*prefix*/, std::string_view /*uri*/) override {}
  void attribute(Name /*name*/, std::string_view /*value*/) override {}
  void comment(std::string_view /*text*/) override {}
  void processing_instruction(Name /*target*/, std::string_view /*text*/) override {}

  void text(std::string_view text) override {
    if (!escaper_.takes_pieces()) {
      // Normalization never reaches across a line break.
      const std::size_t lines = text.rfind('\n') + 1;
      held_.append(text.substr(0, lines));
      if (lines != 0) write(std::exchange(held_, {}));
      held_.append(text.substr(lines));
    } else {
      write(text);
    }
  }
  void finish() {
    write(held_);
    page_.finish();
  }

 private:
  void write(std::string_view text) {
    escaper_.write(text, Escaping::plain);
    page_.pass_on();
  }

  Page page_;
  Escaper escaper_;
  std::string held_;
};

// Sequence normalization: gives the writer any sequence as the content of one document.
template <class Writer>
class DocumentSerializer final : public ItemSink {
 public:
  DocumentSerializer(const Serialization& parameters, Output& output)
      : separator_(parameters.item_separator), writer_(parameters, output) {}

  void start_document() override {
    start_node();
    ++depth_;
  }
  void end_document() override { --depth_; }
  void start_element(Name name) override {
    start_node();
    ++depth_;
    writer_.start_element(name);
  }
  void end_element() override {
    --depth_;
    writer_.end_element();
  }
  void namespace_binding(std::string_view prefix, std::string_view uri) override {
    if (depth_ == 0) refuse("a namespace node");
    writer_.namespace_binding(prefix, uri);
  }
  void attribute(Name name, std::string_view value) override {
    if (depth_ == 0) refuse_attribute(name);
    writer_.attribute(name, value);
  }
  void text(std::string_view text) override {
    start_node();
    writer_.text(text);
  }
  void comment(std::string_view text) override {
    start_node();
    writer_.comment(text);
  }
  void processing_instruction(Name target, std::string_view text) override {
    start_node();
    writer_.processing_instruction(target, text);
  }

  void item(const Item& item) override {
    if (item.type() == Type::array) {
      flatten(item);
    } else {
      single_item(item);
    }
  }
  void finish() override { writer_.finish(); }

 private:
  enum class Last : std::uint8_t { nothing, value, node };

  [[noreturn]] static void refuse(std::string_view what) {
    throw Error("SENR0001", "{} cannot be written as XML, HTML or text", what)
        .hint("--to adaptive shows any value, and --to json writes one map or array");
  }
  [[noreturn]] static void refuse_attribute(Name name) {
    throw Error("SENR0001", "attribute @{} cannot be written outside an element", name.lexical())
        .hint("string(...) gives its value");
  }

  void start_item(Last kind) {
    const Last last = std::exchange(last_, kind);
    if (last != Last::nothing && separator_) {
      writer_.text(*separator_);
    } else if (last == Last::value && kind == Last::value) {
      writer_.text(" ");
    }
  }
  void start_node() {
    if (depth_ == 0) start_item(Last::node);
  }

  void single_item(const Item& item) {
    if (item.type() == Type::node) {
      replay(Node(item), *this);
      return;
    }
    if (is_callable(item.type())) refuse(describe(item));
    start_item(Last::value);
    string_.clear();
    append_string(string_, item);
    writer_.text(string_);
  }

  // A loop, as arrays can be deeper than the stack.
  void flatten(const Item& array) {
    for (std::vector<const Item*> to_do{&array}; !to_do.empty();) {
      const Item& next = *to_do.back();
      to_do.pop_back();
      if (next.type() != Type::array) {
        single_item(next);
        continue;
      }
      const std::ptrdiff_t start = std::ssize(to_do);
      for (const Sequence& member : next.object<Array>().members()) {
        for (const Item& inner : member) to_do.push_back(&inner);
      }
      std::reverse(to_do.begin() + start, to_do.end());
    }
  }

  std::optional<std::string> separator_;
  Writer writer_;
  std::uint32_t depth_ = 0;
  Last last_ = Last::nothing;
  std::string string_;
};

}  // namespace

std::unique_ptr<ItemSink> make_serializer(const Serialization& parameters, Output& output) {
  using Method = Serialization::Method;
  if (parameters.method == Method::json || parameters.method == Method::adaptive) {
    return make_value_serializer(parameters, output);
  }
  if (parameters.method == Method::text) {
    return std::make_unique<DocumentSerializer<TextWriter>>(parameters, output);
  }
  if (parameters.method != Method::xml && parameters.include_content_type) {
    return std::make_unique<DocumentSerializer<ContentTypeFilter>>(parameters, output);
  }
  return std::make_unique<DocumentSerializer<MarkupWriter>>(parameters, output);
}

}  // namespace xsparql::xml
