#include "adapters/rdf/results/result_builder.hpp"
#include "adapters/rdf/tag_handler.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/error.hpp"

namespace xsparql::rdf {
namespace {

// The element that each of the format's elements stands in.
std::optional<std::string_view> srx_parent(std::string_view name) {
  if (name == "uri" || name == "literal" || name == "bnode" || name == "unbound") return "binding";
  if (name == "binding") return "result";
  if (name == "result") return "results";
  if (name == "variable" || name == "link") return "head";
  if (name == "head" || name == "results" || name == "boolean") return "sparql";
  if (name == "sparql") return "";
  return std::nullopt;
}

std::string_view value_of(std::span<const XmlAttribute> attributes, std::string_view local) {
  for (const XmlAttribute& attribute : attributes) {
    if (attribute.name.local() == local) return attribute.value;
  }
  return "";
}

class SrxReader final : public TagHandler {
 public:
  SrxReader(Input& input, ResultBuilder& result, Context& context)
      : TagHandler(input, context, {}), result_(result) {}

 private:
  void open(Name name, std::span<XmlAttribute> attributes) override {
    if (srx_parent(name.local()) != current_) {
      throw Error("", "SPARQL results have no <{}> here", name.lexical());
    }
    current_ = name.local();
    text_.clear();
    if (current_ == "results") result_.start_solutions();
    if (current_ == "result") result_.start_row();
    if (current_ == "variable" || current_ == "binding") {
      variable_ = value_of(attributes, "name");
      if (variable_.empty()) throw Error("", "this <{}> has no name", current_);
    }
    language_ = value_of(attributes, "lang");
    datatype_ = value_of(attributes, "datatype");
  }

  void on_text(std::string_view text) override { text_ += text; }

  void close() override {
    const std::string_view closed = std::exchange(current_, srx_parent(current_).value_or(""));
    if (closed == "variable") result_.declare(variable_);
    if (closed == "boolean") read_boolean(trim_space(text_));
    if (current_ != "binding" || closed == "unbound") return;
    const std::string_view value = closed == "literal" ? text_ : trim_space(text_);
    result_.bind(variable_, TermDescription{closed, value, language_, datatype_});
  }

  void read_boolean(std::string_view text) {
    if (text != "true" && text != "false" && text != "1" && text != "0") {
      throw Error("", "{} is not a boolean", excerpt(text));
    }
    result_.set_boolean(text == "true" || text == "1");
  }

  ResultBuilder& result_;
  std::string_view current_;  // The innermost open element.
  std::string variable_;
  std::string text_;
  std::string language_;
  std::string datatype_;
};

}  // namespace

void read_srx(Input& input, ResultBuilder& result, Context& context) {
  SrxReader(input, result, context).read();
}

}  // namespace xsparql::rdf
