// The SQL `for` clause.

#include "compiler/syntax/building/builders.hpp"
#include "compiler/syntax/escapes.hpp"

namespace xsparql::syntax {
namespace {

// Splits at the dots that are not in double quotes.
std::vector<std::string_view> identifiers_of(std::string_view name) {
  std::vector<std::string_view> parts;
  bool quoted = false;
  std::size_t start = 0;
  for (std::size_t at = 0; at <= name.size(); ++at) {
    if (at < name.size() && name[at] == '"') quoted = !quoted;
    if (at < name.size() && (quoted || name[at] != '.')) continue;
    parts.push_back(name.substr(start, at - start));
    start = at + 1;
  }
  return parts;
}

std::string unquoted_identifier(std::string_view identifier) {
  if (!identifier.starts_with('"')) return std::string(identifier);
  std::string name;
  for (std::size_t at = 1; at + 1 < identifier.size(); at += identifier[at] == '"' ? 2 : 1) {
    name += identifier[at];
  }
  return name;
}

class SqlBuilder : public TreeReader {
 public:
  explicit SqlBuilder(TreeReader reader) : TreeReader(reader) {}

  ast::SqlClause clause(Rules::SqlForContext* rule) const {
    ast::SqlClause clause{
        .distinct = has(rule, Tokens::DISTINCT),
        .columns = build_each(rule->sqlSelection(), [&](auto* part) { return selection(part); }),
        .tables = build_each(rule->sqlTable(), [&](auto* part) { return table(part); }),
        .condition = build_if(rule->sqlCondition(), [&](auto* part) { return condition(part); })};
    if (auto* row = rule->VARIABLE()) clause.row = build_variable(*this, row->getSymbol());
    if (auto* statement = rule->sqlStatement()) {
      clause.statement = build_expression(*this, statement->exprSingle());
    }
    return clause;
  }

 private:
  ast::SqlSelection selection(Rules::SqlSelectionContext* rule) const {
    ast::SqlExpr value = reference(rule->sqlReference());
    if (auto* alias = rule->VARIABLE()) {
      return {std::move(value), build_variable(*this, alias->getSymbol())};
    }
    const auto* column = value.as<ast::SqlColumn>();
    if (column == nullptr) {
      throw error(rule, "the result of this call needs a name").hint("add \"as $name\"");
    }
    ast::Name name{.span = span(rule)};
    for (const std::string& part : column->path)
      name.local += (name.local.empty() ? "" : ".") + part;
    return {std::move(value), std::move(name)};
  }

  ast::SqlTable table(Rules::SqlTableContext* rule) const {
    ast::SqlTable table{.span = span(rule)};
    for (antlr4::Token* part : rule->parts) {
      for (ast::Text& name : names(part)) table.path.push_back(std::move(name));
    }
    if (rule->alias == nullptr) return table;
    std::vector<ast::Text> alias = names(rule->alias);
    if (alias.size() != 1) throw error(rule->alias, "a table's alias has no dots");
    table.alias = std::move(alias.front());
    return table;
  }

  std::vector<ast::Text> names(antlr4::Token* token) const {
    if (token->getType() == Tokens::VARIABLE) return {variable(token)};
    std::vector<ast::Text> names;
    for (const std::string_view name : identifiers_of(source(token))) {
      names.emplace_back(std::string(name));
    }
    return names;
  }

  ast::SqlExpr condition(Rules::SqlConditionContext* rule) const {
    using Connective = ast::SqlLogical::Connective;
    const auto conjunction = [&](Rules::SqlConjunctionContext* part) {
      return logical(part, Connective::conjunction,
                     build_each(part->sqlTest(), [&](auto* t) { return test(t); }));
    };
    return logical(rule, Connective::disjunction, build_each(rule->sqlConjunction(), conjunction));
  }

  ast::SqlExpr logical(antlr4::ParserRuleContext* rule, ast::SqlLogical::Connective connective,
                       std::vector<ast::SqlExpr> operands) const {
    if (operands.size() == 1) return operands.front();
    return {span(rule), ast::SqlLogical{connective, std::move(operands)}};
  }

  ast::SqlExpr test(Rules::SqlTestContext* rule) const {
    if (auto* inner = rule->sqlCondition()) return condition(inner);
    if (auto* inner = rule->sqlTest()) {
      return {span(rule), ast::SqlLogical{ast::SqlLogical::Connective::negation, {test(inner)}}};
    }
    if (rule->right == nullptr) {
      return {span(rule), ast::SqlNullTest{operand(rule->left), has(rule, Tokens::NOT)}};
    }
    return {span(rule),
            ast::SqlComparison{comparator_of(first_token(rule->sqlComparator())).value(),
                               operand(rule->left), operand(rule->right)}};
  }

  ast::SqlExpr operand(Rules::SqlOperandContext* rule) const {
    const std::string_view written = source(rule);
    auto* named = rule->sqlReference();
    const bool is_string = last_token(rule) == Tokens::SQL_STRING ||
                           (last_token(rule) == Tokens::SQL_NAME && written.starts_with('"') &&
                            identifiers_of(written).size() == 1);
    if (named != nullptr && !is_string) return reference(named);
    if (is_string) {
      const ast::Literal literal{ast::Literal::Kind::string, decode_sql_string(text(), written)};
      return {span(rule), ast::SqlValue{{span(rule), literal}}};
    }
    return {span(rule), ast::SqlValue{value(rule)}};
  }

  ast::Expr value(Rules::SqlOperandContext* rule) const {
    using Kind = ast::Literal::Kind;
    if (auto* embedded = rule->embeddedExpr()) return build_enclosed(*this, embedded);
    if (first_token(rule) == Tokens::VARIABLE) return variable(rule->start);
    const std::string digits(source(rule->stop));
    Kind kind = digits.find('.') == std::string::npos ? Kind::integer : Kind::decimal;
    if (digits.find_first_of("eE") != std::string::npos) kind = Kind::floating;
    ast::Expr number(span(rule->stop), ast::Literal{kind, digits});
    if (first_token(rule) != Tokens::Minus) return number;
    return {span(rule), ast::UnaryExpr{.negate = true, .operand = std::move(number)}};
  }

  ast::SqlExpr reference(Rules::SqlReferenceContext* rule) const {
    const std::string_view name = source(rule->start);
    if (rule->start == rule->stop) {
      ast::SqlColumn column;
      for (const std::string_view part : identifiers_of(name)) {
        column.path.push_back(unquoted_identifier(part));
      }
      return {span(rule), std::move(column)};
    }
    if (name.find_first_of("\"-") != std::string_view::npos) {
      throw error(rule->start, "a SQL function's name has no quotes or hyphens")
          .hint("an XQuery expression goes in braces here");
    }
    return {span(rule), ast::SqlCall{.function = std::string(name),
                                     .arguments = build_each(rule->sqlOperand(),
                                                             [&](auto* a) { return operand(a); }),
                                     .distinct = has(rule, Tokens::DISTINCT),
                                     .star = has(rule, Tokens::Star)}};
  }

  ast::Expr variable(antlr4::Token* token) const {
    return {span(token), ast::VariableRef{build_variable(*this, token)}};
  }
};

}  // namespace

ast::SqlClause build_sql_clause(TreeReader reader, Rules::SqlForContext* rule) {
  return SqlBuilder(reader).clause(rule);
}

}  // namespace xsparql::syntax
