// FLWOR expressions.

#include "compiler/syntax/building/builders.hpp"

namespace xsparql::syntax {
namespace {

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
      add(rule, build_sql_clause(*this, sql));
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
