#include "runtime/model/error.hpp"

#include <algorithm>
#include <cctype>
#include <numeric>
#include <vector>

#include "runtime/model/secrets.hpp"
#include "runtime/model/utf8.hpp"

namespace xsparql {
namespace {

std::string heading(const Place& place) {
  std::string text = place.file;
  if (place.line != 0) text += fmt::format(":{}", place.line);
  if (place.line != 0 && place.column != 0) text += fmt::format(":{}", place.column);
  return text;
}

// The line with the place underlined. Of a long line, only the part around the place.
std::string underlined(const Place& place) {
  constexpr std::size_t reach = 100;
  if (place.line_text.empty()) return "";
  const std::string whole = without_secrets(place.line_text);
  std::string_view line = whole;
  std::size_t column = place.column == 0 ? 0 : place.column - 1;
  if (column > reach) {
    line.remove_prefix(utf8::offset(line, column - reach / 2));
    column = reach / 2;
  }
  line = line.substr(0, utf8::offset(line, column + reach));
  std::string shown(line);
  std::replace(shown.begin(), shown.end(), '\t', ' ');
  std::string text = fmt::format("{:>5} | {}\n", place.line, shown);
  if (place.column == 0) return text;
  const std::size_t length = std::clamp<std::size_t>(place.length, 1, reach);
  return text +
         fmt::format("      | {}^{}\n", std::string(column, ' '), std::string(length - 1, '~'));
}

// Edits between two names, ignoring case. Swapping two neighbours is one edit.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  const auto same = [&](std::size_t i, std::size_t j) {
    return std::tolower(static_cast<unsigned char>(a[i - 1])) ==
           std::tolower(static_cast<unsigned char>(b[j - 1]));
  };
  std::vector<std::size_t> older(b.size() + 1);
  std::vector<std::size_t> old(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    older.swap(old);
    old.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + (same(i, j) ? 0 : 1)});
      if (i > 1 && j > 1 && same(i, j - 1) && same(i - 1, j)) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
  }
  return row[b.size()];
}

}  // namespace

Error::Error(fmt::format_args arguments, std::string_view code, fmt::string_view format)
    : code_(code), message_(fmt::vformat(format, arguments)) {}

Error Error::at(SourceSpan span) && {
  locate(span);
  return std::move(*this);
}

Error Error::at(Place place) && {
  data_place_ = std::move(place);
  return std::move(*this);
}

Error Error::hint(std::string text) && {
  hint_ = std::move(text);
  return std::move(*this);
}

void Error::locate(SourceSpan span) {
  if (!program_place_ && span.file != nullptr) {
    program_place_ = span.file->place(span.begin, span.end);
  }
}

std::string Error::render(std::string_view severity) const {
  const std::optional<Place>& where = place();
  std::string text = fmt::format("{}: {}", where ? heading(*where) : "xsparql", severity);
  if (!code_.empty()) text += fmt::format(" [{}]", code_);
  text += fmt::format(": {}\n", without_secrets(message_));
  if (where) text += underlined(*where);
  if (!hint_.empty()) text += fmt::format("      = {}\n", without_secrets(hint_));
  if (data_place_ && program_place_) {
    text += fmt::format("{}: note: read here\n", heading(*program_place_));
    text += underlined(*program_place_);
  }
  return text;
}

std::string suggest(std::string_view misspelt, std::span<const std::string> candidates) {
  constexpr std::size_t longest_name = 200;
  if (misspelt.size() > longest_name) return "";
  std::size_t best_distance = misspelt.size() / 3 + 1;
  const std::string* best = nullptr;
  for (const std::string& candidate : candidates) {
    const std::size_t distance = edit_distance(misspelt, candidate);
    if (distance >= best_distance) continue;
    best_distance = distance;
    best = &candidate;
  }
  return best == nullptr ? "" : fmt::format("did you mean {}?", *best);
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t longest = 60;
  // A password may be known as one only by what comes after the cut.
  const std::string start = without_secrets(text.substr(0, utf8::offset(text, 10 * longest)));
  const std::size_t cut = utf8::offset(start, longest);
  return fmt::format("\"{}{}\"", start.substr(0, cut), cut < start.size() ? "..." : "");
}

}  // namespace xsparql
