#include "compiler/lowering/rules.hpp"

#include "compiler/analysis/prolog.hpp"
#include "compiler/lowering/sparql/operands.hpp"
#include "compiler/lowering/terms.hpp"
#include "compiler/syntax/rule_file.hpp"
#include "runtime/ir/traversal.hpp"

namespace xsparql::lowering {
namespace {

[[noreturn]] void refuse_in_rule(std::string_view what, SourceSpan span) {
  throw Error("", "a rule cannot have {}", what)
      .at(span)
      .hint("a rule is CONSTRUCT { triples } WHERE { triples and filters }");
}

class RuleLowerer {
 public:
  RuleLowerer(const ast::Query& query, SourceSpan span, Lowerer& lowerer)
      : query_(query),
        span_(span),
        lowerer_(lowerer),
        dataset_(lowerer.add_variable("dataset", ir::Shape::one(Type::dataset))),
        context_(span, lowerer, before_, dataset_) {}

  ir::RuleSet::Rule lower() && {
    refuse_modifiers();
    lower_premises();
    std::vector<ir::Expr> values = premise_annotations();
    std::vector<ir::Expr> terms = lower_conclusions(values);
    ir::RuleSet::Rule rule{.annotations = values.size(), .conclusions = terms.size() / 3};
    std::move(terms.begin(), terms.end(), std::back_inserter(values));

    const ir::Expr result = concat(span_, std::move(values));
    rule.whole = add_function(premises_.plan, result);
    for (std::size_t i = 0; match() != nullptr && i < match()->patterns.size(); ++i) {
      ir::Plan plan = premises_.plan;
      plan.front().as<ir::Match>()->patterns[i].reads_changes = true;
      rule.incremental.push_back(add_function(std::move(plan), result));
    }
    return rule;
  }

 private:
  ir::Match* match() {
    return premises_.plan.empty() ? nullptr : premises_.plan.front().as<ir::Match>();
  }

  void refuse_modifiers() const {
    const ast::SolutionModifiers& modifiers = query_.clause.select.modifiers;
    if (!query_.clause.dataset.empty())
      refuse_in_rule("FROM", query_.clause.dataset.front().source.span());
    if (!modifiers.group_by.empty() || !modifiers.having.empty() || !modifiers.order_by.empty() ||
        modifiers.limit || modifiers.offset != 0 || modifiers.values) {
      refuse_in_rule("solution modifiers", span_);
    }
  }

  void lower_premises() {
    ast::BasicPattern triples;
    std::vector<ast::SparqlExpr> filters;
    for (const ast::Pattern& element : query_.clause.select.where.as<ast::Group>()->elements) {
      if (const auto* more = element.as<ast::BasicPattern>()) {
        triples.statements.insert(triples.statements.end(), more->statements.begin(),
                                  more->statements.end());
      } else if (const auto* filter = element.as<ast::FilterPattern>()) {
        filters.push_back(filter->condition);
      } else {
        refuse_in_rule("this kind of pattern", element.span());
      }
    }
    for (const ast::Statement& statement : triples.statements) {
      for (const ast::Triple& triple : statement.triples) {
        if (const auto* path = std::get_if<ast::PropertyPath>(&triple.predicate))
          refuse_in_rule("a property path", path->span());
      }
    }
    premises_ = lower_basic_pattern(triples, span_, context_);
    for (const ast::SparqlExpr& filter : filters) {
      add_filter(filter, {premises_, context_});
      ir::for_each_node(premises_.plan.back(), {.op = [](const ir::Operator& op) {
                          if (ir::multiplies(op)) refuse_in_rule("EXISTS", op.span());
                        }});
    }
  }

  std::vector<ir::Expr> premise_annotations() {
    std::vector<ir::Expr> annotations;
    for (ir::Match::Pattern& pattern :
         match() == nullptr ? std::span<ir::Match::Pattern>() : match()->patterns) {
      if (!pattern.annotation)
        pattern.annotation = new_binding(hidden_name(""), true, lowerer_).variable;
      annotations.push_back(read(span_, *pattern.annotation));
    }
    return annotations;
  }

  // A constant annotation on the conclusions is conjoined with those of the premises.
  std::vector<ir::Expr> lower_conclusions(std::vector<ir::Expr>& annotations) {
    std::vector<ir::Expr> terms;
    for (const auto& part : query_.construct.parts) {
      const auto& statement = std::get<ast::Statement>(part);
      if (statement.annotation) {
        if (query_.construct.parts.size() > 1)
          refuse_in_rule("an annotation on only some of its conclusions",
                         statement.annotation->span);
        annotations.push_back(lower_annotation(
            *statement.annotation, [&](const ast::Name& name) { return variable(name, true); },
            lowerer_));
      }
      for (const ast::Triple& triple : statement.triples) {
        if (triple.graph) refuse_in_rule("a named graph", triple.graph->span());
        for (const ast::Term* each :
             {&triple.subject, &std::get<ast::Term>(triple.predicate), &triple.object}) {
          terms.push_back(conclusion_term(*each));
        }
      }
    }
    return terms;
  }

  ir::Expr conclusion_term(const ast::Term& term) {
    if (const auto* named = term.as<ast::TermVariable>()) return variable(named->name, false);
    if (term.as<ast::BlankNode>() != nullptr || term.as<ast::AnonymousNode>() != nullptr) {
      throw Error(
          "", "the rule is unsafe: a blank node in its conclusion would be a new term each time")
          .at(term.span())
          .hint("use a variable that the WHERE part binds");
    }
    return lower_term(term, TermPlace::pattern, lowerer_);
  }

  ir::Expr variable(const ast::Name& name, bool as_annotation) const {
    const Binding* binding = premises_.find(lowerer_.variable_name(name));
    if (binding != nullptr && binding->is_annotation == as_annotation)
      return read(name.span, binding->variable);
    throw Error("", "the rule is unsafe: no triple of its WHERE part binds ?{} to {}", name.local,
                as_annotation ? "an annotation" : "a term")
        .at(name.span);
  }

  std::size_t add_function(ir::Plan plan, ir::Expr result) {
    std::vector<ir::Lambda>& functions = lowerer_.program().functions;
    functions.push_back({{},
                         std::make_shared<const Signature>(Signature{{SequenceType()}, {}}),
                         {dataset_},
                         loop(span_, std::move(plan), std::move(result))});
    return functions.size() - 1;
  }

  const ast::Query& query_;
  SourceSpan span_;
  Lowerer& lowerer_;
  ir::Variable dataset_;
  ir::Plan before_;  // Stays empty: SPARQL has no outer values.
  PatternContext context_;
  Solutions premises_;
};

}  // namespace

ir::RuleSet lower_rules(std::deque<SourceFile> files, const analysis::Environment& environment,
                        const Settings& settings) {
  ir::RuleSet set;
  const analysis::Symbols no_symbols{analysis::ModuleSet()};
  for (const SourceFile& file : files) {
    for (ast::Module& syntax : syntax::parse_rules(file)) {
      analysis::Module module{std::move(syntax), syntax::Dialect::sparql};
      analysis::read_prolog(module, file, environment);
      Lowerer lowerer(set.program, no_symbols, module, settings);
      const ast::Expr& rule = module.syntax.body.value();
      set.rules.push_back(RuleLowerer(*rule.as<ast::Query>(), rule.span(), lowerer).lower());
    }
  }
  set.program.sources = std::move(files);
  return set;
}

}  // namespace xsparql::lowering
