// SPARQL's queries, graph patterns and expressions.

#include <array>

#include "compiler/syntax/building/builders.hpp"
#include "compiler/syntax/escapes.hpp"
#include "runtime/model/characters.hpp"

namespace xsparql::syntax {
namespace {

int sparql_level(std::size_t token) {
  return token == Tokens::TwoAmpersands || token == Tokens::Star || token == Tokens::Slash ? 1 : 0;
}

bool is_aggregate_call(std::string_view name, std::size_t arguments) {
  // With several arguments, these fold those rather than a group.
  if (name == "oplus" || name == "otimes" || name == "meet") return arguments < 2;
  constexpr auto names = std::to_array<std::string_view>(
      {"count", "sum", "min", "max", "avg", "sample", "group_concat"});
  return std::find(names.begin(), names.end(), name) != names.end();
}

class SparqlExpressionBuilder : public TreeReader {
 public:
  SparqlExpressionBuilder(TreeReader reader, LabelOwners& labels)
      : TreeReader(reader), labels_(labels) {}

 protected:
  LabelOwners& labels() const { return labels_; }

  ast::SparqlExpr expression(Rules::SparqlExprContext* rule) const {
    return chain(rule, rule->relation(), [&](auto* part) { return relation(part); });
  }

  // Any rule that is a bracketed expression or a call.
  template <class Constraint>
  ast::SparqlExpr constraint(Constraint* rule) const {
    if (auto* part = rule->sparqlExpr()) return expression(part);
    if (auto* part = rule->call()) return call(part);
    return iri_call(rule->iriCall(), rule->iriCall()->iri(), rule->iriCall()->iriArguments());
  }

  ast::SparqlExpr builtin(Rules::BuiltinCallContext* rule) const {
    std::string name = ascii_lower(source(rule->start));
    Rules::SparqlExprsContext* list = rule->sparqlExprs();
    if (is_aggregate_call(name, list == nullptr ? 0 : list->sparqlExpr().size()))
      return aggregate(rule, std::move(name));
    for (const std::size_t token : {Tokens::DISTINCT, Tokens::Star, Tokens::SEPARATOR}) {
      refuse(rule, token);
    }
    std::vector<ast::SparqlExpr> arguments = expressions(list);
    if (name == "bound" && arguments.size() == 1) {
      const auto* term = arguments.front().as<ast::Term>();
      if (term == nullptr || term->as<ast::TermVariable>() == nullptr) {
        throw error(list, "{} takes a variable", source(rule->start));
      }
    }
    return {span(rule), ast::BuiltinCall{std::move(name), std::move(arguments)}};
  }

  static ast::SparqlExpr of_term(ast::Term term) {
    const SourceSpan where = term.span();
    return {where, std::move(term)};
  }

 private:
  template <class Operators, class Operand, class Build>
  ast::SparqlExpr chain(Operators* rule, std::vector<Operand*> operands, Build build) const {
    if (operands.size() == 1) return build(operands.front());
    const Chain links(*this, rule, rule->operators.size());
    const auto combine = [&](SourceSpan where, antlr4::Token* sign, ast::SparqlExpr left,
                             ast::SparqlExpr right) {
      return ast::SparqlExpr(
          where, ast::BuiltinCall{std::string(source(sign)), {std::move(left), std::move(right)}});
    };
    return OperatorChain<ast::SparqlExpr, Operand>{.reader = *this,
                                                   .operands = std::move(operands),
                                                   .operators = rule->operators,
                                                   .level = sparql_level,
                                                   .build = build,
                                                   .combine = combine}
        .group();
  }

  std::vector<ast::SparqlExpr> expressions(Rules::SparqlExprsContext* rule) const {
    if (rule == nullptr) return {};
    return build_each(rule->sparqlExpr(), [&](auto* part) { return expression(part); });
  }

  ast::SparqlExpr relation(Rules::RelationContext* rule) const {
    std::vector<ast::SparqlExpr> operands = build_each(rule->arithmetic(), [&](auto* sum) {
      return chain(sum, sum->factor(), [&](auto* part) { return factor(part); });
    });
    if (rule->children.size() == 1) return operands.front();
    if (auto* sign = rule->comparator()) {
      const std::string name(first_token(sign) == Tokens::SUBSUMED_BY ? "<=" : source(sign));
      return {span(rule), ast::BuiltinCall{name, std::move(operands)}};
    }
    for (auto& member : expressions(rule->sparqlExprs())) operands.push_back(std::move(member));
    return {span(rule),
            ast::BuiltinCall{has(rule, Tokens::NOT) ? "not in" : "in", std::move(operands)}};
  }

  ast::SparqlExpr factor(Rules::FactorContext* rule) const {
    ast::SparqlExpr value = unsigned_factor(rule);
    if (rule->sign == nullptr) return value;
    const std::string sign(source(rule->sign));
    return {span(rule), ast::BuiltinCall{sign == "!" ? sign : "unary" + sign, {std::move(value)}}};
  }

  ast::SparqlExpr unsigned_factor(Rules::FactorContext* rule) const {
    if (auto* part = rule->VARIABLE()) return of_term(build_term(*this, part));
    if (auto* part = rule->rdfLiteral()) return of_term(build_term(*this, part));
    if (auto* part = rule->call()) return call(part);
    if (auto* part = rule->sparqlExpr()) return expression(part);
    if (auto* part = rule->annotation()) return {span(part), build_annotation(*this, part)};
    if (auto* arguments = rule->iriArguments()) return iri_call(rule, rule->iri(), arguments);
    return of_term(build_term(*this, rule->iri()));
  }

  ast::SparqlExpr call(Rules::CallContext* rule) const {
    if (auto* part = rule->builtinCall()) return builtin(part);
    return {span(rule), ast::Exists{build_pattern(*this, rule->groupPattern(), labels_),
                                    has(rule, Tokens::NOT)}};
  }

  ast::SparqlExpr iri_call(antlr4::ParserRuleContext* rule, Rules::IriContext* function,
                           Rules::IriArgumentsContext* arguments) const {
    return {span(function->start, rule->stop),
            ast::IriCall{build_term(*this, function), expressions(arguments->sparqlExprs()),
                         has(arguments, Tokens::DISTINCT)}};
  }

  ast::SparqlExpr aggregate(Rules::BuiltinCallContext* rule, std::string name) const {
    if (name != "count") refuse(rule, Tokens::Star);
    if (name != "group_concat") refuse(rule, Tokens::SEPARATOR);
    std::vector<ast::SparqlExpr> arguments = expressions(rule->sparqlExprs());
    if (arguments.size() != 1 && !has(rule, Tokens::Star)) {
      throw error(rule, "{} takes one argument", source(rule->start));
    }
    ast::Aggregate aggregate{.name = std::move(name), .distinct = has(rule, Tokens::DISTINCT)};
    if (!arguments.empty()) aggregate.argument = std::move(arguments.front());
    if (auto* separator = rule->RDF_STRING()) {
      aggregate.separator = decode_rdf_string(text(), source(separator));
    }
    return {span(rule), std::move(aggregate)};
  }

  void refuse(Rules::BuiltinCallContext* rule, std::size_t token) const {
    if (auto* part = rule->getToken(token, 0)) {
      throw error(part, "{} does not take \"{}\"", source(rule->start), source(part));
    }
  }

  LabelOwners& labels_;
};

class PatternBuilder : public SparqlExpressionBuilder {
 public:
  using SparqlExpressionBuilder::SparqlExpressionBuilder;

  ast::Pattern group(Rules::GroupPatternContext* rule,
                     TripleSite::Use use = TripleSite::Use::pattern) const {
    ast::Group group;
    TripleSite site{.use = use, .labels = &labels()};
    for (auto* child : rule->children) {
      if (auto* triples = rule_as<Rules::StatementsContext>(child)) {
        if (site.owner == nullptr) site.owner = triples;
        group.elements.emplace_back(span(triples),
                                    ast::BasicPattern{build_statements(*this, triples, site)});
      } else if (auto* part = rule_as<Rules::PatternElementContext>(child)) {
        // A filter does not end a basic pattern.
        if (first_token(part) != Tokens::FILTER) site.owner = nullptr;
        group.elements.push_back(element(part));
      } else if (auto* inner = rule_as<Rules::SubSelectContext>(child)) {
        group.elements.emplace_back(span(inner), select(inner, inner->selection(), where(inner)));
      }
    }
    return {span(rule), std::move(group)};
  }

  template <class Query>
  ast::Pattern where(Query* rule) const {
    auto* pattern = rule->groupPattern();
    return pattern == nullptr ? ast::Pattern(span(rule), ast::Group{}) : group(pattern);
  }

  template <class Query>
  ast::SparqlClause clause(Query* rule, Rules::SelectionContext* selection,
                           ast::Pattern pattern) const {
    const auto source = [&](Rules::FromClauseContext* from) {
      Rules::SourceCallContext* call = from->sourceCall();
      return ast::DatasetClause{
          call == nullptr ? build_term(*this, from->resource())
                          : ast::Term{span(call), ast::ComputedTerm{build_expression(*this, call)}},
          has(from, Tokens::NAMED)};
    };
    Rules::DatasetContext* dataset = rule->dataset();
    return {
        .dataset = build_each(dataset->fromClause(), source),
        .endpoint = build_if(dataset->resource(), [&](auto* r) { return build_term(*this, r); }),
        .select = select(rule, selection, std::move(pattern))};
  }

 private:
  template <class Query>
  ast::Select select(Query* rule, Rules::SelectionContext* selection, ast::Pattern pattern) const {
    ast::Select select{.span = span(rule), .where = std::move(pattern)};
    if (selection != nullptr) {
      select.distinct = first_token(selection) == Tokens::DISTINCT;
      select.reduced = first_token(selection) == Tokens::REDUCED;
    }
    if (selection != nullptr && last_token(selection) != Tokens::Star) {
      select.projection =
          build_each(selection->projection(), [&](auto* p) { return projection(p); });
    }
    select.modifiers = modifiers(rule->solutionModifiers());
    return select;
  }

  ast::Projection projection(Rules::ProjectionContext* rule) const {
    if (auto* value = rule->sparqlExpr()) return {expression(value), variable(rule->VARIABLE())};
    return {.value = of_term(build_term(*this, rule->VARIABLE()))};
  }

  ast::Projection key(Rules::KeyContext* rule) const {
    if (first_token(rule) == Tokens::VARIABLE) {
      return {.value = of_term(build_term(*this, rule->VARIABLE()))};
    }
    return {constraint(rule), build_if(rule->VARIABLE(), [&](auto* v) { return variable(v); })};
  }

  std::vector<ast::OrderCondition> sort_keys(
      const std::vector<Rules::SortKeyContext*>& rules) const {
    return build_each(rules, [&](Rules::SortKeyContext* rule) {
      ast::OrderCondition condition{rule->key() != nullptr
                                        ? key(rule->key())
                                        : ast::Projection{expression(rule->sparqlExpr())}};
      if (condition.key.alias && text().is_sparql()) throw error(rule, "a sort key takes no AS");
      if (first_token(rule) == Tokens::DESC || last_token(rule) == Tokens::DESCENDING) {
        condition.direction = Direction::descending;
      }
      return condition;
    });
  }

  ast::SolutionModifiers modifiers(Rules::SolutionModifiersContext* rule) const {
    return {.group_by = build_each(rule->key(), [&](auto* part) { return key(part); }),
            .having = build_each(rule->constraint(), [&](auto* part) { return constraint(part); }),
            .order_by = sort_keys(rule->sortKey()),
            .limit = build_if(rule->limit, [&](auto* number) { return count(number); }),
            .offset = rule->offset == nullptr ? 0 : count(rule->offset),
            .values = build_if(rule->inlineData(), [&](auto* part) { return inline_data(part); })};
  }

  std::uint64_t count(antlr4::Token* number) const {
    const std::string_view digits = source(number);
    if (digits.starts_with('+') || digits.starts_with('-')) {
      throw error(number, "a number of solutions has no sign");
    }
    return saturated_number(digits);
  }

  ast::InlineData inline_data(Rules::InlineDataContext* rule) const {
    ast::InlineData data{.span = span(rule), .variables = variables(rule->VARIABLE())};
    const bool bracketed = has(rule, Tokens::LeftParen);
    if (text().is_sparql() && !bracketed && data.variables.size() > 1) {
      throw error(rule->VARIABLE(1), "several variables of VALUES need brackets around them");
    }
    for (Rules::DataRowContext* row : rule->dataRow()) {
      if (text().is_sparql() && bracketed != (first_token(row) == Tokens::LeftParen)) {
        throw error(row, "a row of VALUES has brackets if, and only if, its variables have them");
      }
      data.rows.push_back(build_each(row->dataValue(), [&](auto* v) { return data_value(v); }));
      if (data.rows.back().size() != data.variables.size()) {
        throw error(row, "expected {} in this row, one for each variable, but found {}",
                    data.variables.size() == 1 ? "1 value"
                                               : fmt::format("{} values", data.variables.size()),
                    data.rows.back().size())
            .hint("UNDEF stands for no value");
      }
    }
    return data;
  }

  std::optional<ast::Term> data_value(Rules::DataValueContext* rule) const {
    if (auto* iri = rule->iri()) return build_term(*this, iri);
    if (rule->rdfLiteral() == nullptr) return std::nullopt;
    const bool is_computed =
        last_token(rule) == Tokens::RightBrace || last_token(rule) == Tokens::Greater;
    if (is_computed) throw error(rule, "VALUES holds constants only");
    return build_term(*this, rule->rdfLiteral());
  }

  ast::Pattern element(Rules::PatternElementContext* rule) const {
    const SourceSpan where = span(rule);
    const auto inner = [&] { return group(rule->groupPattern(0)); };
    const auto resource = [&] { return build_term(*this, rule->resource()); };
    switch (first_token(rule)) {
      case Tokens::LeftBrace: return alternatives(rule);
      case Tokens::OPTIONAL: return {where, ast::OptionalPattern{inner()}};
      case Tokens::MINUS: return {where, ast::MinusPattern{inner()}};
      case Tokens::GRAPH: return {where, ast::GraphPattern{resource(), inner()}};
      case Tokens::SERVICE:
        return {where, ast::ServicePattern{resource(), inner(), has(rule, Tokens::SILENT)}};
      case Tokens::FILTER: return {where, ast::FilterPattern{constraint(rule->constraint())}};
      case Tokens::BIND:
      case Tokens::ASSIGN: return {where, bind(rule)};
      case Tokens::GROUPBY: return {where, group_by(rule)};
      case Tokens::ORDERBY: return {where, ast::OrderByPattern{sort_keys(rule->sortKey())}};
      case Tokens::LIMIT: return {where, ast::LimitPattern{count(rule->stop)}};
      default: return {where, inline_data(rule->inlineData())};
    }
  }

  ast::Pattern alternatives(Rules::PatternElementContext* rule) const {
    auto branches = build_each(rule->groupPattern(), [&](auto* branch) { return group(branch); });
    if (branches.size() == 1) return branches.front();
    return {span(rule), ast::UnionPattern{std::move(branches)}};
  }

  ast::BindPattern bind(Rules::PatternElementContext* rule) const {
    return {.value = expression(rule->sparqlExpr()),
            .variable = variable(rule->VARIABLE(0)),
            .may_rebind = first_token(rule) == Tokens::ASSIGN};
  }

  ast::GroupByPattern group_by(Rules::PatternElementContext* rule) const {
    const auto aggregate = [&](Rules::NamedAggregateContext* part) {
      return ast::Projection{builtin(part->builtinCall()), variable(part->VARIABLE())};
    };
    return {variables(rule->VARIABLE()), build_each(rule->namedAggregate(), aggregate)};
  }

  ast::Name variable(antlr4::tree::TerminalNode* token) const {
    return build_variable(*this, token->getSymbol());
  }
  std::vector<ast::Name> variables(const std::vector<antlr4::tree::TerminalNode*>& tokens) const {
    return build_each(tokens, [&](auto* token) { return variable(token); });
  }
};

// `construct where { triples }`
ast::Query short_construct(const PatternBuilder& builder, Rules::ConstructQueryContext* rule) {
  Rules::GroupPatternContext* written = rule->groupPattern();
  antlr4::ParserRuleContext* other = written->patternElement(0);
  if (other == nullptr) other = written->subSelect();
  if (other != nullptr) {
    throw builder.error(other->start, "a pattern that is its own template holds only triples")
        .hint("write the template before WHERE");
  }
  const ast::Pattern pattern = builder.group(written, TripleSite::Use::short_construct);
  ast::Template copy{.span = pattern.span()};
  for (const ast::Pattern& element : pattern.as<ast::Group>()->elements) {
    const auto& statements = element.as<ast::BasicPattern>()->statements;
    copy.parts.insert(copy.parts.end(), statements.begin(), statements.end());
  }
  return {ast::Query::Form::construct, builder.clause(rule, nullptr, pattern), std::move(copy)};
}

}  // namespace

ast::SparqlClause build_sparql_clause(TreeReader reader, Rules::SparqlForContext* rule) {
  LabelOwners labels;
  const PatternBuilder builder(reader, labels);
  return builder.clause(rule, rule->selection(), builder.where(rule));
}

ast::Expr build_query(TreeReader reader, Rules::QueryContext* rule) {
  LabelOwners labels;
  const PatternBuilder builder(reader, labels);
  ast::Query query{
      .form = ast::Query::Form::select,
      .clause = builder.clause(rule, rule->selection(), builder.where(rule)),
      .described = build_each(rule->resource(), [&](auto* r) { return build_term(reader, r); })};
  if (first_token(rule) == Tokens::ASK) query.form = ast::Query::Form::ask;
  if (first_token(rule) == Tokens::DESCRIBE) query.form = ast::Query::Form::describe;
  return {reader.span(rule), std::move(query)};
}

ast::Expr build_query(TreeReader reader, Rules::ConstructQueryContext* rule) {
  LabelOwners labels;
  const PatternBuilder builder(reader, labels);
  if (rule->graphTemplate() == nullptr) return {reader.span(rule), short_construct(builder, rule)};
  ast::Template graph = build_template(reader, rule->graphTemplate());
  if (rule->groupPattern() != nullptr) {
    return {reader.span(rule),
            ast::Query{ast::Query::Form::construct,
                       builder.clause(rule, nullptr, builder.where(rule)), std::move(graph)}};
  }
  if (reader.text().is_sparql()) throw reader.error(rule->stop, "WHERE must follow the template");
  return {reader.span(rule), ast::FlworExpr{.result = std::move(graph)}};
}

ast::Pattern build_pattern(TreeReader reader, Rules::GroupPatternContext* rule,
                           LabelOwners& labels) {
  return PatternBuilder(reader, labels).group(rule);
}

}  // namespace xsparql::syntax
