#include "adapters/rdf/reading/text_window.hpp"

#include <algorithm>

#include "adapters/rdf/byte_set.hpp"
#include "runtime/model/utf8.hpp"

namespace xsparql::rdf {
namespace {

constexpr std::size_t block_size = std::size_t{64} * 1024;

// The size of the whole lines in some text. A final CR may be half of a CRLF.
std::size_t size_of_whole_lines(std::string_view text) {
  if (text.ends_with('\r')) text.remove_suffix(1);
  return text.find_last_of("\n\r") + 1;
}

std::uint64_t count_line_ends(std::string_view text) {
  std::uint64_t count = 0;
  for (auto at = text.find('\n'); at != text.npos; at = text.find('\n', at + 1)) ++count;
  for (auto at = text.find('\r'); at != text.npos; at = text.find('\r', at + 1)) {
    if (!text.substr(at).starts_with("\r\n")) ++count;
  }
  return count;
}

}  // namespace

std::size_t TextWindow::advance(std::size_t keep) {
  const Mark kept = line_at(keep);
  buffer_.erase(0, kept.offset);
  first_ = last_found_ = {.line = kept.line};
  const std::size_t kept_size = size_ -= kept.offset;
  while (size_ == kept_size && !reaches_end_) {
    const std::size_t filled = buffer_.size();
    const std::size_t wanted = std::max(block_size, filled);
    buffer_.resize(filled + wanted);
    buffer_.resize(filled + input_.read(std::span(buffer_).subspan(filled)));
    reaches_end_ = buffer_.size() < filled + wanted;
    size_ = reaches_end_ ? buffer_.size() : size_of_whole_lines(buffer_);
  }
  return keep - kept.offset;
}

TextWindow::Mark TextWindow::line_at(std::size_t offset) const {
  const Mark from = offset >= last_found_.offset ? last_found_ : first_;
  std::string_view lines = text().substr(from.offset, offset - from.offset);
  if (lines.ends_with('\r') && text().substr(offset).starts_with('\n')) lines.remove_suffix(1);
  lines = lines.substr(0, lines.find_last_of("\n\r") + 1);
  last_found_ = {from.offset + lines.size(), from.line + count_line_ends(lines)};
  return last_found_;
}

Place TextWindow::place(std::string_view part) const {
  const std::size_t begin = begin_of(part);
  const Mark mark = line_at(begin);
  const std::string_view line = text().substr(0, line_ends.find(text(), begin)).substr(mark.offset);
  const std::size_t column = begin - mark.offset;
  return {.file = input_.origin().name,
          .line = mark.line,
          .column = utf8::count(line.substr(0, column)) + 1,
          .length = static_cast<std::uint32_t>(utf8::count(line.substr(column, part.size()))),
          .line_text = std::string(line)};
}

}  // namespace xsparql::rdf
