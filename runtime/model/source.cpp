#include "runtime/model/source.hpp"

#include <algorithm>

#include "runtime/model/utf8.hpp"

namespace xsparql {

SourceFile::SourceFile(std::string name, std::string uri, std::string text)
    : name_(std::move(name)), uri_(std::move(uri)), text_(std::move(text)), line_starts_{0} {
  for (std::uint32_t at = 0; at < text_.size(); ++at) {
    if (text_[at] == '\n') line_starts_.push_back(at + 1);
  }
}

Place SourceFile::place(std::uint32_t begin, std::uint32_t end) const {
  const std::string_view text = text_;
  const std::size_t first = std::min<std::size_t>(begin, text.size());
  const auto next_line = std::upper_bound(line_starts_.begin(), line_starts_.end(), first);
  const std::size_t line_start = *(next_line - 1);
  const std::size_t line_end = std::min(text.find('\n', first), text.size());
  const std::size_t last = std::clamp<std::size_t>(end, first, line_end);
  return {.file = name_,
          .line = static_cast<std::uint64_t>(next_line - line_starts_.begin()),
          .column = utf8::count(text.substr(line_start, first - line_start)) + 1,
          .length = static_cast<std::uint32_t>(utf8::count(text.substr(first, last - first))),
          .line_text = std::string(text.substr(line_start, line_end - line_start))};
}

}  // namespace xsparql
