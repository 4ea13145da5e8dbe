#include "adapters/sql/rows.hpp"

#include "runtime/model/utf8.hpp"
#include "runtime/sources/context.hpp"

namespace xsparql::sql {
namespace {

class CursorRows final : public Rows {
 public:
  CursorRows(std::unique_ptr<Cursor> cursor, std::shared_ptr<const Layout> layout, CellStyle style,
             const Context& context)
      : cursor_(std::move(cursor)),
        layout_(std::move(layout)),
        reader_(style),
        context_(context),
        cells_(layout_->columns.size()) {}

  std::span<const ResultColumn> columns() const override { return layout_->columns; }
  std::span<Item> cells() override { return cells_; }

  bool next() override {
    context_.check_interrupt();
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
  std::shared_ptr<const Layout> layout_;
  CellReader reader_;
  const Context& context_;
  std::vector<Item> cells_;
  std::uint64_t row_number_ = 0;
  std::exception_ptr failure_;
};

}  // namespace

void Layout::add(ResultColumn column, ColumnType type, std::string table) {
  column.type_name = type.name;
  columns.push_back(std::move(column));
  types.push_back(std::move(type));
  tables.push_back(std::move(table));
}

std::unique_ptr<Rows> read_rows(std::unique_ptr<Cursor> cursor,
                                std::shared_ptr<const Layout> layout, CellStyle style,
                                const Context& context) {
  return std::make_unique<CursorRows>(std::move(cursor), std::move(layout), style, context);
}

}  // namespace xsparql::sql
