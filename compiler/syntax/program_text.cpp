#include "compiler/syntax/program_text.hpp"

#include <algorithm>

#include "compiler/syntax/escapes.hpp"
#include "runtime/model/utf8.hpp"

namespace xsparql::syntax {
namespace {

// An escape for one of these is meant as part of a string, not as its end, so it stays for now.
bool would_end_string(char32_t c) {
  return c == '"' || c == '\'' || c == '\\' || c == '\n' || c == '\r';
}

}  // namespace

ProgramText::ProgramText(const SourceFile& file, Dialect dialect)
    : file_(file), dialect_(dialect), text_(file.text()) {
  if (is_sparql()) replace_code_point_escapes();
}

void ProgramText::replace_code_point_escapes() {
  std::size_t copied = 0;
  for (std::size_t at = text_.find('\\'); at != std::string_view::npos;
       at = text_.find('\\', at + 2)) {
    const std::optional<CodePointEscape> escape = code_point_escape(text_.substr(at));
    if (!escape || !is_scalar_value(escape->value) || would_end_string(escape->value)) continue;
    unescaped_ += between(copied, at);
    utf8::append(unescaped_, escape->value);
    copied = at + escape->length;
    shifts_.push_back({.offset = unescaped_.size(), .lead = copied - unescaped_.size()});
  }
  if (shifts_.empty()) return;
  unescaped_ += from(copied);
  text_ = unescaped_;
}

std::uint32_t ProgramText::file_offset(std::size_t offset) const {
  const auto later = std::partition_point(shifts_.begin(), shifts_.end(),
                                          [&](Shift shift) { return shift.offset <= offset; });
  return static_cast<std::uint32_t>(offset + (later == shifts_.begin() ? 0 : (later - 1)->lead));
}

SourceSpan ProgramText::span(std::string_view part) const {
  return {.file = &file_, .begin = file_offset(begin(part)), .end = file_offset(end(part))};
}

std::string ProgramText::position(std::string_view part) const {
  const SourceSpan where = span(part);
  const Place place = file_.place(where.begin, where.end);
  return fmt::format("line {}, column {}", place.line, place.column);
}

}  // namespace xsparql::syntax
