#include "adapters/sql/rows.hpp"

#include "runtime/model/flat_array.hpp"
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

// Cells on their way to another thread. A long text is copied, since freeing a block or counting
// its references costs much more on another core than on its own.
class alignas(64) CellQueue {
 public:
  std::size_t bytes() const { return (shapes_.size() * sizeof(Item)) + texts_.size(); }
  void clear() {
    shapes_.clear();
    sizes_.truncate(0);
    texts_.truncate(0);
  }
  void push(Item cell) {
    const bool is_long = !cell.is_absent() && cell.text().size() > longest_short_text;
    sizes_.push_back(is_long ? static_cast<std::uint32_t>(cell.text().size()) : 0);
    if (is_long) texts_.append(cell.text());
    shapes_.push_back(is_long ? with_text(cell, "") : std::move(cell));
  }

  struct Position {
    std::size_t cell = 0;
    std::size_t text = 0;
  };
  Item take(Position& at) const {
    constexpr std::size_t lead = 32;
    prefetch_to_read(shapes_.data() + std::min(at.cell + lead, shapes_.size()));
    const Item& shape = shapes_[at.cell];
    const std::size_t size = sizes_[at.cell++];
    if (size == 0) return shape;
    return with_text(shape, {texts_.data() + std::exchange(at.text, at.text + size), size});
  }

 private:
  static constexpr std::size_t longest_short_text = 12;  // An item holds that much itself.

  static Item with_text(const Item& shape, std::string_view text) {
    Item cell = Item::of_text(shape.type(), text);
    cell.set_datatype(shape.datatype());
    if (shape.is_column()) cell.set_column();
    if (shape.reads_as_text()) cell.set_reads_as_text();
    return cell;
  }

  std::vector<Item> shapes_;  // The cells, but for their long texts.
  FlatArray<std::uint32_t> sizes_;
  FlatArray<char> texts_;
};

// Gives the rows of another, and its faults, in their order.
class RowsReadAhead final : public Rows {
 public:
  RowsReadAhead(std::unique_ptr<Rows> source, std::recursive_mutex& mutex, const Context& context)
      : source_(std::move(source)),
        mutex_(mutex),
        columns_(source_->columns()),
        context_(context) {}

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
  struct Batch {
    CellQueue cells;
    std::size_t rows = 0;
    std::exception_ptr fault;  // Follows the rows.
  };

  bool next_from_batch() {
    context_.check_interrupt();
    while (batch_ == nullptr || row_ == batch_->rows) {
      if (batch_ != nullptr && batch_->fault) std::rethrow_exception(batch_->fault);
      batch_ = ahead_->next();
      row_ = 0;
      position_ = {};
      if (batch_ == nullptr) return false;
    }
    ++row_;
    own_cells_.resize(columns_.size());
    for (Item& cell : own_cells_) cell = batch_->cells.take(position_);
    cells_ = own_cells_;
    return true;
  }

  // Taking the mutex again for each row is nearly free. Other statements get their turn in between.
  bool add_some_rows(Batch& batch) {
    constexpr std::size_t most_rows = 64;
    constexpr std::size_t most_bytes = std::size_t{64} << 10U;
    const std::lock_guard lock(mutex_);
    const std::size_t full = batch.cells.bytes() + most_bytes;
    for (std::size_t count = 0; count < most_rows && batch.cells.bytes() < full; ++count) {
      if (!source_->next()) return false;
      for (Item& cell : source_->cells()) batch.cells.push(std::move(cell));
      ++batch.rows;
    }
    return true;
  }

  bool fill(Batch& batch) {
    constexpr std::size_t most_bytes = std::size_t{384} << 10U;
    batch.cells.clear();
    batch.rows = 0;
    try {
      for (bool has_more = !has_failed_; has_more && batch.cells.bytes() + batch.rows < most_bytes;)
        has_more = add_some_rows(batch);
    } catch (...) {
      batch.fault = std::current_exception();
      has_failed_ = true;
      return true;
    }
    return batch.rows != 0;
  }

  std::unique_ptr<Rows> source_;
  std::recursive_mutex& mutex_;
  std::span<const ResultColumn> columns_;
  const Context& context_;
  bool has_failed_ = false;  // Only for fill().
  alignas(64) std::span<Item> cells_;
  std::vector<Item> own_cells_;
  std::size_t row_ = 0;
  CellQueue::Position position_;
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
  return std::make_unique<RowsReadAhead>(std::move(rows), mutex, context);
}

}  // namespace xsparql::sql
