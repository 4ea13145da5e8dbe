#include "adapters/rdf/byte_set.hpp"
#include "adapters/rdf/literal_view.hpp"
#include "adapters/rdf/reading/transcript.hpp"
#include "adapters/rdf/results/result_builder.hpp"
#include "runtime/sources/context.hpp"
#include "runtime/sources/text_decoding.hpp"

namespace xsparql::rdf {
namespace {

// Each field is a term of Turtle, so Serd is given it as the object of a triple.
class TsvReader final : SerdParser::Handler {
 public:
  TsvReader(Input& text, ResultBuilder& result) : window_(text), result_(result) {}

  void read(const Context& context) {
    while (!window_.reaches_end()) {
      context.check_interrupt();
      window_.advance(window_.text().size());
      for (std::string_view rest = window_.text(); !rest.empty();) {
        const std::string_view line = rest.substr(0, line_ends.find(rest));
        std::exchange(has_head_, true) ? read_row(line) : read_head(line);
        rest.remove_prefix(line.size());
        rest.remove_prefix(rest.starts_with("\r\n") ? 2 : rest.empty() ? 0 : 1);
      }
    }
  }

 private:
  void split(std::string_view line) {
    fields_.clear();
    for (std::size_t at = 0; at <= line.size(); at += fields_.back().size() + 1) {
      fields_.push_back(line.substr(at, line.find('\t', at) - at));
    }
  }

  void read_head(std::string_view line) {
    if (line == "true" || line == "false") return result_.set_boolean(line == "true");
    result_.start_solutions();
    if (line.empty()) return;
    split(line);
    for (const std::string_view field : fields_) {
      if (field.size() < 2 || (field[0] != '?' && field[0] != '$')) {
        throw Error("", "expected a variable, such as ?name").at(window_.place(field));
      }
      result_.declare(variables_.emplace_back(field.substr(1)));
    }
  }

  void read_row(std::string_view line) {
    result_.start_row();
    if (line.empty() && variables_.empty()) return;
    split(line);
    if (fields_.size() != variables_.size()) {
      throw Error("", "this row has {} fields, but there are {} variables", fields_.size(),
                  variables_.size())
          .at(window_.place(line));
    }
    for (column_ = 0; column_ < fields_.size(); ++column_) {
      if (!fields_[column_].empty()) read_term(fields_[column_]);
    }
  }

  void read_term(std::string_view field) {
    check_escapes(field, window_);
    transcript_.clear();
    transcript_.add("[] a");
    TurtleLexer lexer(field);
    bool is_term = true;
    for (Token token = lexer.next(); token.kind != TokenKind::end; token = lexer.next()) {
      const bool is_mark = token.kind == TokenKind::punctuation && !token.is('^');
      is_term &= !is_mark && !token.is_faulty() && token.kind != TokenKind::prefixed_name;
      transcript_.add(token);
    }
    transcript_.add(".");
    if (!is_term || serd_.parse(transcript_.text())) {
      throw Error("", "{} is not an RDF term", excerpt(field)).at(window_.place(field));
    }
  }

  void on_quad(const RawQuad& quad) override {
    const std::string_view text = quad.object.text;
    const std::string& variable = variables_[column_];
    if (quad.object.kind == RawTerm::Kind::iri) return result_.bind(variable, TermView::iri(text));
    if (quad.object.kind == RawTerm::Kind::blank) {
      return result_.bind(variable, TermView::blank(Transcript::unmarked_label(text)));
    }
    result_.bind(variable, literal_view(text, quad.language, quad.datatype.text));
  }

  TextWindow window_;
  ResultBuilder& result_;
  SerdParser serd_{SerdParser::Grammar::turtle, *this};
  Transcript transcript_;
  bool has_head_ = false;
  std::vector<std::string> variables_;
  std::vector<std::string_view> fields_;
  std::size_t column_ = 0;
};

}  // namespace

void read_tsv(Input& input, ResultBuilder& result, Context& context) {
  TsvReader(*decode_text(input), result).read(context);
}

}  // namespace xsparql::rdf
