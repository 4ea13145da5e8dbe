#include "adapters/sql/rows.hpp"

#include "runtime/model/prefetch.hpp"
#include "runtime/model/utf8.hpp"
#include "runtime/sources/context.hpp"
#include "runtime/sources/relay.hpp"

namespace xsparql::sql {
namespace {

// Aligned so that the thread that reads ahead has its cache lines to itself.
class alignas(64) CursorRows final : public Rows {
 public:
  CursorRows(std::unique_ptr<Cursor> cursor, std::recursive_mutex& mutex,
             std::shared_ptr<const Layout> layout, CellStyle style, const Context& context)
      : cursor_(std::move(cursor)),
        mutex_(mutex),
        layout_(std::move(layout)),
        reader_(style),
        context_(context),
        cells_(layout_->columns.size()) {}
  CursorRows(const CursorRows&) = delete;
  CursorRows& operator=(const CursorRows&) = delete;
  ~CursorRows() override {
    const std::lock_guard lock(mutex_);
    cursor_.reset();
  }

  std::span<const ResultColumn> columns() const override { return layout_->columns; }
  std::span<Item> cells() override { return cells_; }

  bool next() override {
    context_.check_interrupt();
    const std::lock_guard lock(mutex_);
    if (!advance()) return false;
    ++row_number_;
    for (std::size_t i = 0; i < cells_.size(); ++i) cells_[i] = read(i);
    return true;
  }

 private:
  // A cursor that has failed keeps failing, so that it never passes for one that has ended.
  bool advance() {
    if (failure_) std::rethrow_exception(failure_);
    try {
      if (cursor_ && !cursor_->next()) cursor_.reset();
    } catch (const Error&) {
      failure_ = std::current_exception();
      throw;
    }
    return cursor_ != nullptr;
  }

  Item read(std::size_t column) {
    const Stored value = cursor_->value(column);
    const ColumnType& type = layout_->types[column];
    if (value.form == Stored::Form::text && type.kind != Kind::binary &&
        utf8::first_invalid(value.text) != std::string_view::npos) {
      throw not_utf8(column);
    }
    return reader_.read(value, type);
  }

  Error not_utf8(std::size_t column) const {
    const std::string& table = layout_->tables[column];
    return Error("", "column {}{} holds text that is not UTF-8, in row {} of the result",
                 layout_->columns[column].name, table.empty() ? "" : " of table " + table,
                 row_number_)
        .hint("store the text as UTF-8, or as binary data");
  }

  std::unique_ptr<Cursor> cursor_;
  std::recursive_mutex& mutex_;
  std::shared_ptr<const Layout> layout_;
  CellReader reader_;
  const Context& context_;
  std::vector<Item> cells_;
  std::uint64_t row_number_ = 0;
  std::exception_ptr failure_;
};

// Gives the rows of another, and its faults, in their order.
class RowsReadAhead final : public Rows {
 public:
  RowsReadAhead(std::unique_ptr<Rows> source, const Context& context)
      : source_(std::move(source)), columns_(source_->columns()), context_(context) {}

  std::span<const ResultColumn> columns() const override { return columns_; }
  std::span<Item> cells() override { return cells_; }

  bool next() override {
    // Most results are short, or are not read to their end.
    constexpr std::size_t rows_before_thread = 4096;
    if (ahead_) return next_from_batch();
    if (!source_->next()) return false;
    cells_ = source_->cells();
    if (++row_ == rows_before_thread)
      ahead_.emplace(context_.allowance().threads, [this](Batch& batch) { return fill(batch); });
    return true;
  }

 private:
  struct alignas(64) Batch {
    std::vector<Item> cells;
    std::size_t rows = 0;
    std::exception_ptr fault;  // Follows the rows.
  };

  bool next_from_batch() {
    context_.check_interrupt();
    while (batch_ == nullptr || row_ == batch_->rows) {
      if (batch_ != nullptr && batch_->fault) std::rethrow_exception(batch_->fault);
      batch_ = ahead_->next();
      row_ = 0;
      if (batch_ == nullptr) return false;
    }
    cells_ = std::span(batch_->cells).subspan(row_++ * columns_.size(), columns_.size());
    prefetch_later_rows(batch_->cells);
    return true;
  }

  // They are in another core's cache. A long text lies behind its count, which a copy writes to.
  void prefetch_later_rows(std::span<const Item> all) const {
    constexpr std::size_t lead = 16;
    constexpr std::size_t longest_inline = 12;
    for (std::size_t i = 0, at = row_ * columns_.size(); i < columns_.size(); ++i, ++at) {
      if (at + (3 * lead) >= all.size()) return;
      prefetch_to_read(&all[at + (3 * lead)]);
      const Item& cell = all[at + lead];
      const std::string_view text = cell.is_absent() ? "" : cell.text();
      if (text.size() > longest_inline) prefetch_to_write(text.data() - 1);
    }
  }

  bool fill(Batch& batch) {
    constexpr std::size_t most_bytes = std::size_t{512} << 10U;
    batch.cells.clear();
    batch.rows = 0;
    try {
      for (std::size_t bytes = 0; bytes < most_bytes && !has_failed_ && source_->next(); ++bytes) {
        for (Item& cell : source_->cells()) {
          bytes += sizeof cell + (cell.is_absent() ? 0 : cell.text().size());
          batch.cells.push_back(std::move(cell));
        }
        ++batch.rows;
      }
    } catch (...) {
      batch.fault = std::current_exception();
      has_failed_ = true;
      return true;
    }
    return batch.rows != 0;
  }

  std::unique_ptr<Rows> source_;
  std::span<const ResultColumn> columns_;
  const Context& context_;
  bool has_failed_ = false;  // Only for fill().
  alignas(64) std::span<Item> cells_;
  std::size_t row_ = 0;
  Batch* batch_ = nullptr;
  std::optional<ReadAhead<Batch>> ahead_;
};

}  // namespace

void Layout::add(ResultColumn column, ColumnType type, std::string table) {
  column.type_name = type.name;
  columns.push_back(std::move(column));
  types.push_back(std::move(type));
  tables.push_back(std::move(table));
}

std::unique_ptr<Rows> read_rows(std::unique_ptr<Cursor> cursor, std::recursive_mutex& mutex,
                                std::shared_ptr<const Layout> layout, CellStyle style,
                                const Context& context) {
  auto rows =
      std::make_unique<CursorRows>(std::move(cursor), mutex, std::move(layout), style, context);
  if (context.allowance().threads == 1) return rows;
  return std::make_unique<RowsReadAhead>(std::move(rows), context);
}

}  // namespace xsparql::sql
