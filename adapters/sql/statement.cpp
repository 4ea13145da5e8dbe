#include "adapters/sql/statement.hpp"

#include "adapters/sql/paged_statement.hpp"
#include "adapters/sql/rows.hpp"
#include "adapters/sql/select_writer.hpp"
#include "adapters/sql/values/arguments.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/sources/context.hpp"

namespace xsparql::sql {
namespace {

// The type that the standard gives a computed column, for a database that reports none.
ColumnType inferred_type(const Expr& expr, const Scope& scope) {
  if (expr.kind == Expr::Kind::column) return scope.traits(scope.find(expr)).type;
  if (expr.kind > Expr::Kind::call) return {.kind = Kind::boolean};
  if (expr.kind != Expr::Kind::call || expr.operands.empty()) return {};
  const std::string function = ascii_lower(expr.function);
  ColumnType first = inferred_type(expr.operands.front(), scope);
  if (function == "min" || function == "max" || function == "coalesce" || function == "nullif" ||
      function == "abs") {
    return first;
  }
  const bool is_fractional = function == "avg" || function == "round" ||
                             (function == "sum" && first.kind != Kind::integer);
  if (is_fractional && (first.kind == Kind::integer || first.kind == Kind::decimal)) {
    return {.kind = Kind::decimal, .is_approximate = true};
  }
  return {};
}

// The kind that a parameter is converted to.
Kind wanted_kind(const Slot& slot, const Item& value, const Item& other) {
  switch (slot.role) {
    case Slot::Role::against_column: return slot.column->kind;
    case Slot::Role::against_call: return Kind::dynamic;
    case Slot::Role::call_operand: return value.is_absent() ? Kind::dynamic : kind_of(value);
    case Slot::Role::against_parameter:
      return kind_of(kind_of(value) == Kind::text ? other : value);
    case Slot::Role::alone: break;
  }
  return kind_of(value);
}

class SelectStatement final : public Statement {
 public:
  SelectStatement(Database& database, Select select, Scope scope, CellStyle style, Misfits& misfits)
      : database_(database),
        misfits_(misfits),
        dialect_(database.dialect()),
        select_(std::move(select)),
        scope_(std::move(scope)),
        style_(style),
        slots_(write_select(select_, scope_, dialect_, {}).slots),
        layout_(lay_out()),
        arguments_(slots_.size()),
        placeholders_(slots_.size()) {
    bind({});
    usual_text_ = text_;
  }

  const std::string& text() const override { return usual_text_; }
  std::span<const ResultColumn> columns() const override { return layout_->columns; }

  std::unique_ptr<Rows> run(std::span<const Item> parameters, Context& context) override {
    context.check_interrupt();
    bind(parameters);
    const std::lock_guard lock(database_.connection_mutex());
    std::unique_ptr<Cursor> cursor = database_.run(text_, arguments_, context);
    std::shared_ptr<const Layout> layout = computed_.empty() ? layout_ : completed_layout(*cursor);
    return read_rows(std::move(cursor), database_.connection_mutex(), std::move(layout), style_,
                     context);
  }

  Item join_key(std::size_t column, const Item& value) const override {
    const Kind kind = layout_->types[column].kind;
    const bool is_own_key = kind == Kind::text && kind_of(value) == kind && !value.is_absent();
    return is_own_key ? string_item(value) : key_of(dialect_.convert(value, kind));
  }

  std::optional<Item> order_key(std::size_t column, const Item& value) const override {
    const Kind kind = layout_->types[column].kind;
    return order_key_of(dialect_.convert(value, kind), kind);
  }

  void warn_if_misfit(std::size_t column, const Item& value) const override {
    if (value.is_absent() || !dialect_.convert(value, layout_->types[column].kind).is_null) return;
    const std::size_t starred = select_.all_columns ? scope_.columns().size() : 0;
    if (column >= starred) misfits_.report(value, select_.columns[column - starred], scope_);
  }

  std::optional<std::uint64_t> estimated_rows() const override {
    std::uint64_t total = 0;
    for (const Source& source : scope_.sources()) {
      const std::optional<std::uint64_t> rows = database_.estimated_rows(*source.table);
      if (!rows) return std::nullopt;
      total += std::min(*rows, ~total);
    }
    return total;
  }

 private:
  std::shared_ptr<const Layout> lay_out() {
    auto layout = std::make_shared<Layout>();
    const auto add = [&](BoundColumn column) {
      const ColumnTraits& traits = scope_.traits(column);
      layout->add(
          {.table = scope_.source(column).name(),
           .name = scope_.name(column),
           .equality = traits.equality,
           .is_ordered = traits.equality == Equality::exact && has_order_key(traits.type.kind),
           .is_indexed = traits.is_indexed},
          traits.type, scope_.source(column).table->name);
    };
    if (select_.all_columns) {
      for (const BoundColumn column : scope_.columns()) add(column);
    }
    for (const Expr& expr : select_.columns) {
      if (expr.kind == Expr::Kind::column) {
        add(scope_.find(expr));
        continue;
      }
      computed_.push_back(layout->columns.size());
      layout->add({.name = expr.function}, inferred_type(expr, scope_));
    }
    if (select_.copies) layout->add({.name = "copy"}, {.kind = Kind::integer});
    return layout;
  }

  // With the types that the database gives the computed columns.
  std::shared_ptr<const Layout> completed_layout(Cursor& cursor) const {
    auto layout = std::make_shared<Layout>(*layout_);
    const std::vector<Field> fields = cursor.fields();
    for (const std::size_t column : computed_) {
      if (fields[column].type.kind == Kind::dynamic) continue;
      layout->types[column] = fields[column].type;
      layout->columns[column].type_name = fields[column].type.name;
    }
    return layout;
  }

  // Converts the parameters. The text is written anew only if one of them needs another cast.
  void bind(std::span<const Item> parameters) {
    static const Item missing;
    const auto parameter = [&](std::size_t index) -> const Item& {
      return index < parameters.size() ? parameters[index] : missing;
    };
    for (std::size_t i = 0; i < slots_.size(); ++i) {
      const Slot& slot = slots_[i];
      const Item& value = parameter(slot.parameter);
      const Kind kind = wanted_kind(slot, value, parameter(slot.other_parameter));
      arguments_[i] = dialect_.convert(value, kind);
      arguments_[i].column = slot.column;
      if (arguments_[i].is_null && slot.subject) misfits_.report(value, *slot.subject, scope_);
      std::string placeholder = dialect_.placeholder(i + 1, arguments_[i]);
      if (placeholder != placeholders_[i]) text_.clear();
      placeholders_[i] = std::move(placeholder);
    }
    if (text_.empty()) text_ = write_select(select_, scope_, dialect_, placeholders_).text;
  }

  Database& database_;
  Misfits& misfits_;
  const Dialect& dialect_;
  Select select_;
  Scope scope_;
  CellStyle style_;
  std::vector<Slot> slots_;
  std::vector<std::size_t> computed_;  // The positions of the columns that are no table's.
  std::shared_ptr<const Layout> layout_;
  std::string usual_text_;

  // Of the latest run.
  std::vector<Argument> arguments_;
  std::vector<std::string> placeholders_;
  std::string text_;
};

}  // namespace

std::unique_ptr<Statement> make_statement(Database& database, const Select& select, Scope scope,
                                          CellStyle style, Misfits& misfits) {
  const auto prepare = [&](const Select& each) -> std::unique_ptr<Statement> {
    return std::make_unique<SelectStatement>(database, each, scope, style, misfits);
  };
  if (database.dialect().product() != Product::mysql) return prepare(select);
  return in_pages(prepare(select), select, scope, prepare);
}

}  // namespace xsparql::sql
