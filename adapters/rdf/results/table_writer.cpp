#include <fmt/core.h>
#include <unicode/uchar.h>

#include <algorithm>

#include "adapters/rdf/prefix_table.hpp"
#include "adapters/rdf/results/row_writer.hpp"
#include "adapters/rdf/spelling.hpp"
#include "runtime/annotations/annotation.hpp"
#include "runtime/model/utf8.hpp"
#include "runtime/model/vocabulary.hpp"

namespace xsparql::rdf {
namespace {

// The cells of a terminal that a character takes.
std::size_t character_width(char32_t c) {
  if (c < 0x300) return 1;
  const auto code = static_cast<UChar32>(c);
  const int jamo = u_getIntPropertyValue(code, UCHAR_HANGUL_SYLLABLE_TYPE);
  if ((U_GET_GC_MASK(code) & (U_GC_MN_MASK | U_GC_ME_MASK | U_GC_CF_MASK)) != 0 ||
      jamo == U_HST_VOWEL_JAMO || jamo == U_HST_TRAILING_JAMO) {
    return 0;
  }
  const int width = u_getIntPropertyValue(code, UCHAR_EAST_ASIAN_WIDTH);
  return width == U_EA_WIDE || width == U_EA_FULLWIDTH ? 2 : 1;
}

struct TableCell {
  std::string text;
  std::size_t width = 0;
  bool is_number = false;

  // A terminal would obey control characters, so they are shown as escapes.
  void append(std::string_view more) {
    for (std::size_t at = 0; at < more.size();) {
      const char32_t c = utf8::next(more, at);
      if (c < 0x20 || (c >= 0x7F && c < 0xA0)) {
        append(fmt::format("\\u{:04X}", static_cast<unsigned>(c)));
      } else {
        utf8::append(text, c);
        width += character_width(c);
      }
    }
  }
};

// Rows wait in batches, to be measured. Columns never narrow, so later batches line up with the
// first unless they have something wider.
class TableWriter final : public RowWriter {
 public:
  TableWriter(std::span<const std::string> variables, const Namespaces& prefixes, Output& output)
      : output_(output), widths_(variables.size()) {
    for (const auto& [prefix, iri] : prefixes.bindings()) prefixes_.add(prefix, iri);
    prefixes_.add("xsd", vocabulary::xsd);
    std::vector<TableCell>& head = waiting_.emplace_back(variables.size());
    for (std::size_t i = 0; i < variables.size(); ++i) head[i].append(variables[i]);
  }

  void finish() override {
    for (const auto& row : waiting_) {
      for (std::size_t i = 0; i < row.size(); ++i) {
        if (row[i].width <= widest_column) widths_[i] = std::max(widths_[i], row[i].width);
      }
    }
    for (const auto& row : waiting_) {
      write_cells(row);
      if (!std::exchange(has_head_, true)) write_rule();
    }
    waiting_.clear();
  }

 private:
  static constexpr std::size_t batch_size = 10'000;
  // A wider cell sticks out, in place of padding every other row.
  static constexpr std::size_t widest_column = 120;

  void write_row(std::span<const TermView> row) override {
    std::vector<TableCell>& cells = waiting_.emplace_back(row.size());
    for (std::size_t i = 0; i < row.size(); ++i) {
      cells[i].append(spelt(row[i]));
      cells[i].is_number = is_numeric(row[i].type) && is_bare_literal(row[i]);
    }
    if (waiting_.size() == batch_size) finish();
  }

  // As in Annotated Turtle, but any IRI can be shown.
  std::string spelt(const TermView& term) const {
    std::string text;
    const bool is_annotation = annotations::domain_of_datatype(term.datatype) != nullptr;
    if (term.kind == TermKind::none || is_annotation || is_bare_literal(term)) {
      text = term.text;
    } else if (term.kind == TermKind::literal) {
      append_quoted(text, term.text);
      if (!term.language.empty()) return (text += '@') += term.language;
      if (term.type != Type::string) text += "^^" + spelt(TermView::iri(term.datatype));
    } else if (term.kind == TermKind::iri && prefixes_.abbreviation(term.text) != nullptr) {
      prefixes_.append_name(text, term.text);
    } else {
      text = term.display();
    }
    return text;
  }

  void write_cells(const std::vector<TableCell>& row) {
    std::string line;
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::size_t padding = widths_[i] - std::min(widths_[i], row[i].width);
      if (i > 0) line += " | ";
      line.append(row[i].is_number ? padding : 0, ' ').append(row[i].text);
      line.append(row[i].is_number ? 0 : padding, ' ');
    }
    line.resize(line.find_last_not_of(' ') + 1);
    output_.write(line += '\n');
  }

  void write_rule() {
    std::string line;
    for (const std::size_t width : widths_)
      line.append(line.empty() ? "" : "-+-").append(width, '-');
    output_.write(line += '\n');
  }

  Output& output_;
  PrefixTable prefixes_;
  std::vector<std::size_t> widths_;
  std::vector<std::vector<TableCell>> waiting_;
  bool has_head_ = false;
};

}  // namespace

std::unique_ptr<SolutionWriter> make_table_writer(std::span<const std::string> variables,
                                                  const Namespaces& prefixes, Output& output) {
  return std::make_unique<TableWriter>(variables, prefixes, output);
}

}  // namespace xsparql::rdf
