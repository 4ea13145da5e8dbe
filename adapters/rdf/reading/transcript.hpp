#pragma once

#include <string>
#include <string_view>

#include "adapters/rdf/reading/serd_parser.hpp"
#include "adapters/rdf/reading/text_window.hpp"
#include "adapters/rdf/turtle_lexer.hpp"
#include "runtime/model/error.hpp"

namespace xsparql::rdf {

// A statement written out again on one line, in the part of Turtle that Serd 0.30 reads right.
//
//   Given             Serd would                        So
//   42.               lose the datatype                 tokens stand apart
//   "a" @en           refuse the space                  a literal's parts are joined
//   """a"\n"""        not decode the escape             quotes in long strings are escaped
//   _:b1, _:B1        merge them, or refuse them        labels get a mark
//   true:a, a·b:c     see a boolean, or refuse the dot  prefixes get a mark
//   <base>, _:graph   see a keyword                     such an IRI gets `./`
class Transcript {
 public:
  void clear();
  void add(const Token& token);
  void add(std::string_view text) { text_.append(" ").append(text); }
  const std::string& text() const { return text_; }

  // From what Serd reports to what was written. A label that Serd made up has no mark.
  static bool is_marked_label(std::string_view label) { return label.starts_with('_'); }
  static std::string_view unmarked_label(std::string_view label) { return label.substr(1); }
  static std::string_view unmarked_name(std::string_view name) {
    return name.substr(name_mark.size());
  }

 private:
  static constexpr std::string_view name_mark = "p_";

  void add_string(std::string_view text, std::size_t quotes);

  std::string text_;
  Token previous_;
};

// Serd's fault in the transcript of a statement, at the token of the window that it is about.
Error fault_error(const SerdParser::Fault& fault, std::string_view statement,
                  const TextWindow& window);
// For a token that is faulty, or cannot stand where it does.
Error token_error(const Token& token, const TextWindow& window);
// Throws if an escape stands for half of a surrogate pair, which Serd would decode to bad UTF-8.
void check_escapes(std::string_view statement, const TextWindow& window);

}  // namespace xsparql::rdf
