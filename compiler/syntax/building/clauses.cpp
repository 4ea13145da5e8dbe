// FLWOR expressions, with the SQL clause.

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

class FlworBuilder : public TreeReader {
 public:
  explicit FlworBuilder(TreeReader reader) : TreeReader(reader) {}

  ast::Expr flwor(Rules::FlworExprContext* rule) && {
    add_initial(rule->initialClause());
    for (auto* clause : rule->clause()) add_clause(clause);
    if (auto* result = rule->exprSingle()) {
      return {span(rule), ast::FlworExpr{std::move(clauses_), value(result)}};
    }
    return {span(rule),
            ast::FlworExpr{std::move(clauses_), build_template(*this, rule->graphTemplate())}};
  }

 private:
  template <class Form>
  void add(antlr4::ParserRuleContext* rule, Form form) {
    clauses_.push_back({span(rule), std::move(form)});
  }

  void add_initial(Rules::InitialClauseContext* rule) {
    if (auto* bindings = rule->forBindings()) {
      for (auto* part : bindings->forBinding()) add(part, for_clause(part));
    } else if (auto* let = rule->letClause()) {
      for (auto* part : let->letBinding()) {
        add(part, ast::LetClause{build_binding(*this, part->binding()), value(part->exprSingle())});
      }
    } else if (auto* sparql = rule->sparqlFor()) {
      add(rule, build_sparql_clause(*this, sparql));
    } else if (auto* sql = rule->sqlFor()) {
      add(rule, SqlBuilder(*this).clause(sql));
    } else {
      add(rule, window(rule->window()));
    }
  }

  void add_clause(Rules::ClauseContext* rule) {
    if (auto* initial = rule->initialClause()) {
      add_initial(initial);
    } else if (auto* where = rule->whereClause()) {
      add(rule, ast::WhereClause{value(where->exprSingle())});
    } else if (auto* group = rule->groupByClause()) {
      add(rule,
          ast::GroupByClause{build_each(group->groupingKey(), [&](auto* k) { return key(k); })});
    } else if (auto* order = rule->orderByClause()) {
      add(rule, ast::OrderByClause{build_each(order->orderKey(), [&](auto* k) { return key(k); })});
    } else {
      add(rule, ast::CountClause{build_variable(*this, rule->countClause()->variable())});
    }
  }

  ast::ForClause for_clause(Rules::ForBindingContext* rule) const {
    return {.variable = build_binding(*this, rule->binding()),
            .position = variable_if(rule->variable()),
            .allowing_empty = has(rule, Tokens::Allowing),
            .input = value(rule->exprSingle())};
  }

  ast::WindowClause window(Rules::WindowContext* rule) const {
    auto* end = rule->windowEnd();
    return {.sliding = first_token(rule) == Tokens::Sliding,
            .variable = build_binding(*this, rule->binding()),
            .input = value(rule->exprSingle()),
            .start = condition(rule->windowCondition()),
            .end = build_if(end, [&](auto* part) { return condition(part->windowCondition()); }),
            .only_end = end != nullptr && first_token(end) == Tokens::Only};
  }

  ast::WindowCondition condition(Rules::WindowConditionContext* rule) const {
    return {.current = variable_if(rule->current),
            .position = variable_if(rule->position),
            .previous = variable_if(rule->previous),
            .next = variable_if(rule->next),
            .when = value(rule->exprSingle())};
  }

  ast::GroupingKey key(Rules::GroupingKeyContext* rule) const {
    const auto type = [&](auto* part) { return build_type(*this, part); };
    return {
        .variable = {build_variable(*this, rule->variable()), build_if(rule->sequenceType(), type)},
        .value = build_if(rule->exprSingle(), [&](auto* part) { return value(part); }),
        .collation = collation_if(rule->STRING())};
  }

  ast::OrderKey key(Rules::OrderKeyContext* rule) const {
    ast::OrderKey key{.value = value(rule->exprSingle()),
                      .collation = collation_if(rule->STRING())};
    if (has(rule, Tokens::Descending)) key.direction = Direction::descending;
    if (has(rule, Tokens::Empty)) key.empty_greatest = has(rule, Tokens::Greatest);
    return key;
  }

  ast::Expr value(Rules::ExprSingleContext* rule) const { return build_expression(*this, rule); }
  std::optional<ast::Name> variable_if(Rules::VariableContext* rule) const {
    return build_if(rule, [&](auto* variable) { return build_variable(*this, variable); });
  }
  std::optional<std::string> collation_if(antlr4::tree::TerminalNode* literal) const {
    return build_if(literal, [&](auto* uri) { return build_uri(*this, uri); });
  }

  std::vector<ast::Clause> clauses_;
};

}  // namespace

ast::Expr build_flwor(TreeReader reader, Rules::FlworExprContext* rule) {
  return FlworBuilder(reader).flwor(rule);
}

}  // namespace xsparql::syntax
