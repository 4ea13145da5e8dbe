#include "compiler/lowering/lowerer.hpp"
#include "runtime/ir/sql_statements.hpp"
#include "runtime/model/atomize.hpp"

namespace xsparql::lowering {
namespace {

class SqlClauseLowerer {
 public:
  SqlClauseLowerer(SourceSpan span, Lowerer& lowerer) : span_(span), lowerer_(lowerer) {}

  ir::SqlScan lower(const ast::SqlClause& clause) && {
    if (clause.statement)
      scan_.statement = as_string(lowerer_.lower(*clause.statement), "sqlQuery");
    for (const ast::SqlTable& table : clause.tables) {
      scan_.tables.push_back({table_name(table), table.alias ? name_part(*table.alias, table.span)
                                                             : nothing(table.span)});
    }
    scan_.select.distinct = clause.distinct;
    for (const ast::SqlSelection& column : clause.columns)
      scan_.select.columns.push_back(lower(column.value));
    if (clause.condition) {
      const analysis::Scope::Block notes(lowerer_.scope());
      note_own_variables(clause);
      add_condition(*clause.condition);
    }

    // The variables come last, as they are not in scope in their own clause.
    for (const ast::SqlSelection& column : clause.columns) declare_column(column.variable);
    scan_.select.all_columns = clause.columns.empty();
    if (clause.row) {
      scan_.row = lowerer_.declare(*clause.row, ir::Shape::one(Type::node));
    } else if (clause.columns.empty()) {
      declare_all_columns();
    }
    return std::move(scan_);
  }

 private:
  ir::Expr as_string(ir::Expr value, std::string_view role) const {
    return lowerer_.convert(std::move(value), SequenceType::of(Type::string),
                            {.name = Name({}, role)});
  }

  ir::Expr name_part(const ast::Text& part, SourceSpan span) const {
    return as_string(lowerer_.lower(part, span), "from");
  }

  ir::Expr table_name(const ast::SqlTable& table) const {
    std::vector<ir::Expr> parts;
    std::string written;
    bool is_constant = true;
    for (const ast::Text& part : table.path) {
      if (!parts.empty()) parts.push_back(text(table.span, "."));
      parts.push_back(name_part(part, table.span));
    }
    for (const ir::Expr& part : parts) {
      const auto* value = part.as<ir::Constant>();
      is_constant = is_constant && value != nullptr;
      if (is_constant) append_joined(written, value->value);
    }
    return is_constant ? text(table.span, written)
                       : lowerer_.call("op:interpolate", table.span, std::move(parts));
  }

  // For the message about one that the condition reads.
  void note_own_variables(const ast::SqlClause& clause) {
    const auto note = [&](Name name) {
      lowerer_.scope().declare({.name = name, .kind = analysis::Scope::Kind::not_yet_read});
    };
    for (const ast::SqlSelection& column : clause.columns)
      note(lowerer_.variable_name(column.variable));
    if (clause.row) note(lowerer_.variable_name(*clause.row));
    const auto tables = ir::constant_tables(scan_);
    if (clause.row || !clause.columns.empty() || !tables) return;
    for (const sql::TableRef& table : *tables) note(variable_prefix(table));
  }

  void add_condition(const ast::SqlExpr& condition) {
    const auto* logical = condition.as<ast::SqlLogical>();
    if (logical == nullptr || logical->connective != ast::SqlLogical::Connective::conjunction) {
      return scan_.select.conditions.push_back(lower(condition));
    }
    for (const ast::SqlExpr& operand : logical->operands) add_condition(operand);
  }

  sql::Expr lower(const ast::SqlExpr& expr) {
    sql::Expr lowered = expr.visit([&](const auto& form) { return lower_form(form); });
    lowered.span = expr.span();
    return lowered;
  }
  std::vector<sql::Expr> lower(const std::vector<ast::SqlExpr>& exprs) {
    std::vector<sql::Expr> lowered;
    lowered.reserve(exprs.size());
    for (const ast::SqlExpr& expr : exprs) lowered.push_back(lower(expr));
    return lowered;
  }

  using Kind = sql::Expr::Kind;
  static sql::Expr lower_form(const ast::SqlColumn& column) {
    return {.kind = Kind::column, .path = column.path};
  }
  sql::Expr lower_form(const ast::SqlValue& value) {
    scan_.parameters.push_back(lowerer_.lower(value.value));
    return {.kind = Kind::parameter, .parameter = scan_.parameters.size() - 1};
  }
  sql::Expr lower_form(const ast::SqlCall& call) {
    return {.kind = Kind::call,
            .function = call.function,
            .distinct = call.distinct,
            .star = call.star,
            .operands = lower(call.arguments)};
  }
  sql::Expr lower_form(const ast::SqlComparison& comparison) {
    if (literal_in(comparison.left) != nullptr && literal_in(comparison.right) != nullptr) {
      warn_if_column_is_meant(comparison.left);
      warn_if_column_is_meant(comparison.right);
    }
    return {.kind = Kind::comparison,
            .comparator = comparison.comparator,
            .operands = lower(std::vector{comparison.left, comparison.right})};
  }
  sql::Expr lower_form(const ast::SqlNullTest& test) {
    sql::Expr is_null{.kind = Kind::is_null, .operands = list_of(lower(test.operand))};
    return test.negated ? sql::Expr{.kind = Kind::negation, .operands = list_of(std::move(is_null))}
                        : is_null;
  }
  sql::Expr lower_form(const ast::SqlLogical& logical) {
    using Connective = ast::SqlLogical::Connective;
    Kind kind =
        logical.connective == Connective::conjunction ? Kind::conjunction : Kind::disjunction;
    if (logical.connective == Connective::negation) kind = Kind::negation;
    return {.kind = kind, .operands = lower(logical.operands)};
  }

  // Of a string, or a number with or without a sign.
  static const ast::Literal* literal_in(const ast::SqlExpr& operand) {
    const auto* value = operand.as<ast::SqlValue>();
    if (value == nullptr) return nullptr;
    const auto* negated = value->value.as<ast::UnaryExpr>();
    return (negated != nullptr ? negated->operand : value->value).as<ast::Literal>();
  }

  // SQL's double quotes make a name, and XSPARQL's a string.
  void warn_if_column_is_meant(const ast::SqlExpr& operand) {
    const SourceSpan span = operand.span();
    if (span.file->text()[span.begin] != '"') return;
    const std::string& name = literal_in(operand)->text;
    const std::optional<std::string> table = table_with_column(name);
    if (!table) return;
    lowerer_.warn_once(
        Error("", "{} is a string here, so this compares two constants", excerpt(name))
            .at(span)
            .hint(fmt::format("write the column as {}.{}, or without quotes", *table,
                              sql::quoted_name(name))));
  }

  // With no catalogue at hand, any table may have it.
  std::optional<std::string> table_with_column(const std::string& name) const {
    const auto tables = ir::constant_tables(scan_);
    Databases* databases = lowerer_.settings().databases;
    if (!tables || databases == nullptr || !databases->is_configured()) return "TABLE";
    try {
      for (const sql::TableRef& table : *tables) {
        for (const sql::Column& column : databases->table(table).columns) {
          if (sql::is_same_name(column.name, name))
            return table.alias.empty() ? table.name : table.alias;
        }
      }
    } catch (const FatalError&) {
      throw;
    } catch (const Error&) {
      return std::nullopt;  // The run reports it, if it gets to this clause.
    }
    return std::nullopt;
  }

  void declare_column(const ast::Name& written) {
    const Name name = lowerer_.variable_name(written);
    scan_.columns.push_back(
        lowerer_.add_variable(name.display(), {.occurrence = Occurrence::optional}));
    lowerer_.scope().declare({name, scan_.columns.back(), analysis::Scope::Kind::column});
  }

  void declare_all_columns() {
    const auto tables = ir::constant_tables(scan_);
    if (!tables || scan_.statement) {
      throw Error("", "`*` needs tables whose names are written out")
          .at(span_)
          .hint("list the columns, or use `row $r`");
    }
    Databases* databases = lowerer_.settings().databases;
    if (databases == nullptr) return note_unknown_columns(*tables);
    try {
      const auto statement = databases->prepare(scan_.select, *tables);
      for (const sql::ResultColumn& column : statement->columns()) {
        scan_.select.columns.push_back(
            {.kind = Kind::column, .span = span_, .path = {column.table, column.name}});
        declare_column({.span = span_, .local = fmt::format("{}.{}", column.table, column.name)});
      }
      scan_.select.all_columns = false;
    } catch (Error& error) {
      error.locate(span_);
      throw;
    }
  }

  void note_unknown_columns(const std::vector<sql::TableRef>& tables) {
    for (const sql::TableRef& table : tables) {
      lowerer_.scope().declare(
          {.name = variable_prefix(table), .kind = analysis::Scope::Kind::unknown_table});
    }
  }

  // What stands before the dot in the variables of `*`.
  static Name variable_prefix(const sql::TableRef& table) {
    std::string name =
        table.alias.empty() ? table.name.substr(table.name.rfind('.') + 1) : table.alias;
    std::erase(name, '"');
    return Name({}, name);
  }

  SourceSpan span_;
  Lowerer& lowerer_;
  ir::SqlScan scan_;
};

}  // namespace

void lower_sql_clause(const ast::SqlClause& clause, SourceSpan span, ir::Plan& plan,
                      Lowerer& lowerer) {
  plan.emplace_back(span, SqlClauseLowerer(span, lowerer).lower(clause));
}

}  // namespace xsparql::lowering
