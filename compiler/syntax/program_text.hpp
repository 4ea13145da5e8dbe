#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "compiler/syntax/parser.hpp"
#include "runtime/model/error.hpp"

namespace xsparql::syntax {

// The text that is parsed. A place in it is a view into it, which span() maps back to the file.
// The two differ in SPARQL, where `\u0041` may stand for a character anywhere.
class ProgramText {
 public:
  ProgramText(const SourceFile& file, Dialect dialect);
  ProgramText(const ProgramText&) = delete;
  ProgramText& operator=(const ProgramText&) = delete;

  Dialect dialect() const { return dialect_; }
  bool is_xsparql() const { return dialect_ == Dialect::xsparql; }
  bool is_sparql() const { return dialect_ == Dialect::sparql || dialect_ == Dialect::update; }

  std::string_view all() const { return text_; }
  std::string_view between(std::size_t begin, std::size_t end) const {
    return text_.substr(begin, end - begin);
  }
  std::string_view from(std::size_t begin) const { return text_.substr(begin); }
  std::size_t begin(std::string_view part) const {
    return static_cast<std::size_t>(part.data() - text_.data());
  }
  std::size_t end(std::string_view part) const { return begin(part) + part.size(); }

  SourceSpan span(std::string_view part) const;
  // "line 3, column 7"
  std::string position(std::string_view part) const;

  // A syntax error, with the code that the dialect gives to these.
  template <class... Arguments>
  Error error(std::string_view part, fmt::format_string<Arguments...> format,
              Arguments&&... arguments) const {
    return Error(is_sparql() ? "" : "XPST0003", format, std::forward<Arguments>(arguments)...)
        .at(span(part));
  }

 private:
  // From `offset` on, the file is `lead` bytes ahead of the text.
  struct Shift {
    std::size_t offset;
    std::size_t lead;
  };

  void replace_code_point_escapes();
  std::uint32_t file_offset(std::size_t offset) const;

  const SourceFile& file_;
  Dialect dialect_;
  std::string_view text_;
  std::string unescaped_;
  std::vector<Shift> shifts_;
};

}  // namespace xsparql::syntax
