#include <algorithm>

#include "adapters/records/csv_layout.hpp"
#include "adapters/records/formats.hpp"
#include "adapters/records/local_values.hpp"
#include "adapters/records/named_columns.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/sources/context.hpp"
#include "runtime/sources/text_decoding.hpp"

namespace xsparql::records {
namespace {

std::string skip_advice(std::uint64_t lines) {
  return fmt::format(
      R"(the option "skip" says how many lines come before the header (--csv skip={}))", lines);
}

// Servers call true CSV text/html too, so the media type alone proves nothing.
void refuse_html_page(std::string_view text, const Input::Origin& origin) {
  const std::string start = ascii_lower(trim_space(text).substr(0, 14));
  const bool is_page = start == "<!doctype html" || start.starts_with("<html>") ||
                       start.starts_with("<html ") ||
                       (origin.media_type == "text/html" && start.starts_with('<'));
  if (!is_page) return;
  throw Error("", "this is an HTML page, not CSV")
      .at(Place{origin.name})
      .hint("give the address of the data itself, not of a page about it");
}

Decoding csv_decoding(const CsvOptions& options, Context& context) {
  Decoding decoding = data_decoding(context, options.encoding);
  decoding.marks_bad_bytes = context.state<BadRecordPolicy>().skips;
  return decoding;
}

class CsvReader final : public RecordReader {
 public:
  CsvReader(std::unique_ptr<Input> input, CsvOptions options, Context& context)
      : context_(context),
        options_(std::move(options)),
        bytes_(std::move(input)),
        text_(decode_text(*bytes_, csv_decoding(options_, context))),
        checks_bytes_(context.state<BadRecordPolicy>().skips) {
    if (options_.delimiter && options_.delimiter == options_.quote)
      throw Error("XPTY0004", "the delimiter and the quote must differ");
    refill();
    refuse_html_page(unread_, text_->origin());
    for (std::uint64_t left = options_.skip.value_or(0); left > 0 && !unread_.empty(); --left) {
      skip_line();
    }
    take_delimiter_line();
    if (unread_.size() < chunk_size) refill();
    const CsvLayout layout = find_layout(unread_, rest_, options_, text_->origin());
    scanner_ = CsvScanner(layout.delimiter, options_.quote);
    delimiter_ = layout.delimiter;
    read_columns(layout);
    find_local_columns();
    note_columns(columns_, context_);
  }

  const Columns& columns() const override { return columns_; }
  std::span<const Field> fields() const override { return fields_; }
  Place place() const override { return {text_->origin().name, line_}; }

  bool next() override {
    if (!std::exchange(has_row_waiting_, false) && !read_row()) return false;
    check_width();
    if (!unnamed_columns_.empty()) watch_unnamed_columns();
    if (options_.trim == true) trim_cells();
    for (std::size_t index = 0; index < fields_.size(); ++index) {
      fields_[index].reset();
      if (index < row_.cells.size() && !is_null(row_.cells[index].text))
        fields_[index].emplace(row_.cells[index].text);
    }
    for (LocalColumn& column : local_columns_) standardize_field(column);
    return true;
  }

 private:
  static constexpr std::size_t first_chunk_size = 8192;  // All that a small file needs.
  static constexpr std::size_t chunk_size = std::size_t{256} * 1024;

  struct LocalColumn {
    std::size_t position;
    LocalForm form;
    std::string value;  // In the current record.
  };

  // At least doubles what is unread, so that scanning a long row again and again stays linear.
  void refill() {
    if (rest_ == CsvScanner::Rest::none) return;
    context_.check_interrupt();
    const std::size_t kept = unread_.size();
    const std::size_t wanted = buffer_.empty() ? first_chunk_size : std::max(kept, chunk_size);
    buffer_.erase(0, buffer_.size() - kept);
    buffer_.resize(kept + wanted);
    const std::size_t count = text_->read(std::span(buffer_).subspan(kept));
    buffer_.resize(kept + count);
    unread_ = buffer_;
    if (count < wanted) rest_ = CsvScanner::Rest::none;
  }

  void skip_line() {
    while (end_of_line(unread_) >= unread_.size() && rest_ == CsvScanner::Rest::more) refill();
    unread_.remove_prefix(std::min(end_of_line(unread_), unread_.size()));
    ++next_line_;
  }

  // Excel's way to name the delimiter: a first line such as `sep=;`.
  void take_delimiter_line() {
    constexpr std::string_view label = "sep=";
    if (!unread_.starts_with(label) || unread_.find_first_of("\r\n") != label.size() + 1) return;
    if (static_cast<unsigned char>(unread_[label.size()]) >= 0x80) return;
    if (!options_.delimiter) options_.delimiter = unread_[label.size()];
    skip_line();
  }

  // Returns the warning, which lacks its hint until the header's line is known.
  std::optional<Error> skip_titles(std::size_t count) {
    if (count == 0) return std::nullopt;
    read_row();
    const std::string title = excerpt(title_text());
    const Place start = place();
    if (count == 1) return Error("", "{} is taken for a title and skipped", title).at(start);
    for (std::size_t row = 1; row < count; ++row) read_row();
    return Error("", "{} and what follows it up to line {} are taken for titles and skipped", title,
                 last_line_)
        .at(start);
  }

  std::string title_text() const {
    std::string text(row_.cells.front().text);
    for (const CsvRow::Cell& cell : std::span(row_.cells).subspan(1)) {
      if (!cell.text.empty()) text.append(1, delimiter_).append(cell.text);
    }
    return text;
  }

  void read_columns(const CsvLayout& layout) {
    const std::uint64_t first_line = next_line_;
    std::optional<Error> titles = skip_titles(layout.title_rows);
    const bool has_row = read_row();
    header_line_ = line_;
    skip_to_other_header_ = layout.lines_before_other_header
                                ? first_line - 1 + *layout.lines_before_other_header
                                : last_line_;
    if (titles) context_.warn(std::move(*titles).hint(skip_advice(header_line_ - 1)));
    has_row_waiting_ = has_row && !options_.header;
    std::vector<std::string> names = options_.columns;
    for (std::size_t index = 0; has_row && options_.columns.empty() && index < row_.cells.size();) {
      const std::string_view name = options_.header ? trim_space(row_.cells[index].text) : "";
      ++index;
      names.push_back(name.empty() ? fmt::format("column{}", index) : std::string(name));
    }
    for (const std::string& name : names) {
      if (columns_.add(name)) continue;
      throw Error("", "two columns are called {}", excerpt(name))
          .at(place())
          .hint(R"(the option "columns" gives them other names (--csv columns=a,b,c))");
    }
    fields_.resize(names.size());
    if (has_row && options_.header) study_header(layout);
  }

  void study_header(const CsvLayout& layout) {
    const auto later = std::span(row_.cells).subspan(1);
    const auto is_padded = [](const CsvRow::Cell& cell) { return cell.text.starts_with(' '); };
    if (!options_.trim)
      options_.trim = !later.empty() && std::all_of(later.begin(), later.end(), is_padded);
    if (!options_.columns.empty()) return;
    // The first column may be an index, which has no name.
    for (std::size_t index = 1; index < row_.cells.size(); ++index) {
      if (trim_space(row_.cells[index].text).empty()) unnamed_columns_.push_back(index);
    }
    if (!layout.lines_before_other_header || !unnamed_columns_.empty()) return;
    context_.warn(Error("", "{} is taken for the header, but may be a title", excerpt(title_text()))
                      .at(place())
                      .hint(skip_advice(skip_to_other_header_) +
                            fmt::format("; skip={} keeps this one", header_line_ - 1)));
  }

  // An empty one is just what follows a last delimiter. Data suggests a title, or merged cells.
  void watch_unnamed_columns() {
    const auto filled = std::ranges::find_if(unnamed_columns_, [&](std::size_t index) {
      return index < row_.cells.size() && !trim_space(row_.cells[index].text).empty();
    });
    if (filled == unnamed_columns_.end()) return;
    context_.warn(
        Error("", "column {0} has no name in this header, and is called column{0}", *filled + 1)
            .at(Place{text_->origin().name, header_line_})
            .hint("if this row is a title, " + skip_advice(skip_to_other_header_) +
                  R"(; if not, "columns" gives names)"));
    unnamed_columns_.clear();
  }

  // The options of a run are for all its files, so a name may be of another one.
  void find_local_columns() {
    const auto add = [&](const std::vector<std::string>& names, LocalForm form) {
      for (const std::string& name : names) {
        const std::optional<std::size_t> position = columns_.find(name);
        if (!position) continue;
        std::erase_if(local_columns_, [&](auto& other) { return other.position == position; });
        local_columns_.push_back({*position, form});
      }
    };
    add(options_.decimal_point, LocalForm::decimal_point);
    add(options_.decimal_comma, LocalForm::decimal_comma);
    add(options_.month_first, LocalForm::month_first);
    add(options_.day_first, LocalForm::day_first);
  }

  void standardize_field(LocalColumn& column) {
    Field& field = fields_[column.position];
    if (!field || trim_space(*field).empty()) return;
    if (!standardize(*field, column.form, column.value)) {
      refuse_record(fmt::format("{} in the column {} is not {}", excerpt(*field),
                                excerpt(columns_.names()[column.position]), describe(column.form)),
                    R"(the option "null" names texts for no value (--csv null=NA))");
    }
    field = column.value;
  }

  void trim_cells() {
    for (CsvRow::Cell& cell : row_.cells) {
      if (!cell.is_quoted) cell.text = trim_space(cell.text);
    }
  }

  // Reads the next one that is not blank.
  bool read_row() {
    while (!unread_.empty() || rest_ == CsvScanner::Rest::more) {
      scanner_.scan(unread_, rest_, row_);
      if (row_.status == CsvRow::Status::incomplete) {
        refill();
        continue;
      }
      const std::string_view written = unread_.substr(0, row_.size);
      unread_.remove_prefix(row_.size);
      line_ = std::exchange(next_line_, next_line_ + row_.lines);
      last_line_ = next_line_ - (written.ends_with('\n') || written.ends_with('\r') ? 1 : 0);
      check_quotes();
      if (checks_bytes_ && written.find(bad_byte_mark) != std::string_view::npos)
        refuse_record(bad_byte_error().message(), bad_byte_error().hint_text());
      if (row_.is_blank()) continue;
      for (CsvRow::Cell& cell : row_.cells) {
        if (!cell.has_escapes) continue;
        char* text = buffer_.data() + (cell.text.data() - buffer_.data());
        cell.text = {text, scanner_.unescape(text, cell.text.size())};
      }
      return true;
    }
    return false;
  }

  void check_quotes() const {
    if (row_.status == CsvRow::Status::whole) return;
    constexpr const char* hint =
        R"(a quote inside quotes is written twice; the option "quote" names another, or none )"
        "(--csv quote=)";
    // It has swallowed the rest of the file, so it is more than one bad record.
    if (row_.status == CsvRow::Status::unclosed_quote) {
      throw Error("", "a quote in this row is never closed").at(place()).hint(hint);
    }
    refuse_record("text follows a closing quote", hint);
  }

  void check_width() {
    const bool is_first_record = !std::exchange(has_read_record_, true);
    const std::size_t width = row_.cells.size();
    if (width == fields_.size() || options_.ragged) return;
    std::string hint =
        R"(the option "ragged" accepts it (--csv ragged=true); see also "delimiter" and "skip", )"
        "and --skip-bad-records";
    const auto is_name = [](const CsvRow::Cell& cell) {
      return cell.text.find_first_not_of("0123456789+-. ") == 0;
    };
    if (is_first_record && options_.header && options_.columns.empty() && width > fields_.size() &&
        std::ranges::all_of(row_.cells, is_name)) {
      hint = fmt::format("if line {} is a title, {}; if not, {}", header_line_,
                         skip_advice(skip_to_other_header_), hint);
    }
    refuse_record(
        fmt::format("this row has {} field{}, but the table has {} column{}", width,
                    width == 1 ? "" : "s", fields_.size(), fields_.size() == 1 ? "" : "s"),
        std::move(hint));
  }

  // A stray quote makes one record of many lines, and all of them are lost if it is skipped.
  [[noreturn]] void refuse_record(std::string message, std::string hint) const {
    if (last_line_ > line_)
      message += fmt::format(" (the record takes lines {} to {})", line_, last_line_);
    throw BadRecord(Error("", "{}", message).at(place()).hint(std::move(hint)));
  }

  bool is_null(std::string_view text) const {
    return std::any_of(options_.null.begin(), options_.null.end(),
                       [&](const std::string& marker) { return marker == text; });
  }

  Context& context_;
  CsvOptions options_;
  std::unique_ptr<Input> bytes_;
  std::unique_ptr<Input> text_;
  bool checks_bytes_;
  CsvScanner scanner_{',', '"'};
  char delimiter_ = ',';

  std::string buffer_;
  std::string_view unread_;  // The end of the buffer.
  CsvScanner::Rest rest_ = CsvScanner::Rest::more;
  std::uint64_t line_ = 1;
  std::uint64_t last_line_ = 1;  // Of the row that starts at `line_`.
  std::uint64_t next_line_ = 1;
  std::uint64_t header_line_ = 1;
  std::uint64_t skip_to_other_header_ = 1;  // The option's value, should the header be a title.

  CsvRow row_;
  bool has_row_waiting_ = false;
  bool has_read_record_ = false;
  Columns columns_;
  std::vector<std::size_t> unnamed_columns_;  // Until one is seen to hold data.
  std::vector<Field> fields_;
  std::vector<LocalColumn> local_columns_;
};

}  // namespace

std::unique_ptr<RecordReader> Formats::read_csv(std::unique_ptr<Input> input, CsvOptions options,
                                                Context& context) {
  return std::make_unique<CsvReader>(std::move(input), std::move(options), context);
}

}  // namespace xsparql::records
