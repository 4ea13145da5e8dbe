#include "compiler/lowering/sparql/operands.hpp"

#include <algorithm>

#include "compiler/lowering/terms.hpp"
#include "runtime/functions/sparql/casts.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/term.hpp"

namespace xsparql::lowering {
namespace {

using LogicalKind = ir::Logical::Kind;

// The declared or built-in function that an IRI names: its namespace and local name, joined as
// they are or by `#`.
std::optional<Name> function_named(std::string_view iri, std::size_t arity,
                                   const Lowerer& lowerer) {
  const auto is_named = [&](Name name) {
    if (!iri.starts_with(name.uri()) || !iri.ends_with(name.local())) return false;
    const std::size_t parts = name.uri().size() + name.local().size();
    return (iri.size() == parts || (iri.size() == parts + 1 && iri[name.uri().size()] == '#')) &&
           has_function(name, arity, lowerer);
  };
  for (const auto& function : lowerer.symbols().functions()) {
    if (is_named(function.name)) return function.name;
  }
  for (const Builtin& builtin : standard_library().all()) {
    if (is_named(builtin.name)) return builtin.name;
  }
  return std::nullopt;
}

Error unknown_builtin(const ast::BuiltinCall& call) {
  std::vector<std::string> known{"bound", "if", "coalesce"};
  for (const Builtin& builtin : standard_library().all()) {
    if (builtin.name.prefix() == "sparql") known.emplace_back(builtin.name.local());
  }
  if (std::find(known.begin(), known.end(), call.name) != known.end()) {
    return {"XPST0017", "{} does not take {} argument{}", call.name, call.arguments.size(),
            call.arguments.size() == 1 ? "" : "s"};
  }
  const std::string nearest = suggest(call.name, known);
  return Error("XPST0017", "SPARQL has no function {}", call.name)
      .hint(nearest.empty() ? "give an XQuery function its prefix, as in fn:NAME or local:NAME"
                            : nearest);
}

class OperandLowerer {
 public:
  explicit OperandLowerer(const OperandScope& scope)
      : scope_(scope), lowerer_(scope.context.lowerer()) {}

  ir::Expr lower(const ast::SparqlExpr& expr) {
    return expr.visit([&](const auto& form) { return lower_form(form, expr.span()); });
  }

  // xs:boolean, or empty for an error.
  ir::Expr lower_test(const ast::SparqlExpr& expr) {
    ir::Expr value = lower(expr);
    if (lowerer_.shape(value).type == Type::boolean) return value;
    return lowerer_.call("sparql:ebv", expr.span(), std::move(value));
  }

 private:
  std::vector<ir::Expr> lower(const std::vector<ast::SparqlExpr>& exprs) {
    std::vector<ir::Expr> lowered;
    lowered.reserve(exprs.size());
    for (const ast::SparqlExpr& expr : exprs) lowered.push_back(lower(expr));
    return lowered;
  }

  ir::Expr variable(const ast::Name& name) {
    const std::optional<Outer> outer = scope_.context.find_outer(name);
    if (!outer) return own_variable(name);
    if (outer->all && scope_.grouping != nullptr && scope_.grouping->is_outermost) {
      return lowerer_.call("op:binding", name.span,
                           measure(ir::Measure::Kind::first, read(name.span, *outer->all)));
    }
    ir::Expr value = scope_.context.terms_of(*outer, TermRole::operand, name.span);
    const Binding* own = scope_.solutions.find(lowerer_.variable_name(name));
    if (outer->kind != Outer::Kind::maybe_unbound || own == nullptr) return value;
    return coalesce(std::move(value), read(name.span, own->variable));
  }

  ir::Expr own_variable(const ast::Name& name) {
    const Name resolved = lowerer_.variable_name(name);
    if (const Binding* binding = scope_.solutions.find(resolved))
      return read(name.span, binding->variable);
    if (scope_.grouping == nullptr) return nothing(name.span);
    if (!scope_.grouping->allows_samples) {
      throw Error("", "?{} is neither a key of the group nor inside an aggregate", name.local)
          .at(name.span)
          .hint(fmt::format("add it to `group by`, or use sample(?{})", name.local));
    }
    return lower_form(
        ast::Aggregate{"sample",
                       ast::SparqlExpr(name.span, ast::Term(name.span, ast::TermVariable{name}))},
        name.span);
  }

  ir::Expr lower_form(const ast::Term& term, SourceSpan) {
    if (const auto* named = term.as<ast::TermVariable>()) return variable(named->name);
    ir::Expr value = scope_.context.terms_of(term, TermRole::operand);
    // A literal would be parsed for each solution. If it is canonical, its value says the same.
    if (auto* literal = value.as<ir::Constant>();
        literal != nullptr && literal->value.first().type() == Type::literal) {
      const Item typed = atomize_item(literal->value.first());
      if (!is_textual(typed.type()) && same_term(to_term(typed), literal->value.first()))
        literal->value = typed;
    }
    return value;
  }

  ir::Expr lower_form(const ast::Annotation& annotation, SourceSpan span) {
    ir::Expr value = lower_annotation(
        annotation, [&](const ast::Name& name) { return variable(name); }, lowerer_);
    return annotation.parts.size() == 1 ? std::move(value) : empty_on_error(std::move(value), span);
  }

  ir::Expr lower_form(const ast::BuiltinCall& call, SourceSpan span) {
    const std::string& name = call.name;
    const std::vector<ast::SparqlExpr>& arguments = call.arguments;
    if (name == "&&") return logical(LogicalKind::all, arguments, span);
    if (name == "||") return logical(LogicalKind::any, arguments, span);
    if (name == "!") return logical(LogicalKind::none, arguments, span);
    if (name == "in") return membership(LogicalKind::any, arguments, span);
    if (name == "not in") return membership(LogicalKind::none, arguments, span);
    if (name == "coalesce") return {span, ir::Coalesce{lower(arguments)}};
    if (name == "if" && arguments.size() == 3) return choice(arguments, span);
    if (name == "bound" && arguments.size() == 1) return exists(lower(arguments[0]));
    std::vector<ir::Expr> operands = lower(arguments);
    if (name == "bnode" && operands.size() > 1) throw unknown_builtin(call).at(span);
    if (name == "bnode" && operands.size() == 1) operands.push_back(seed(span));
    const Builtin* builtin =
        standard_library().find(FunctionLibrary::qualify("sparql:" + name), operands.size());
    if (builtin == nullptr || name == "ebv" || name == "cast") throw unknown_builtin(call).at(span);
    return lowerer_.call(*builtin, span, std::move(operands));
  }

  ir::Expr logical(LogicalKind kind, const std::vector<ast::SparqlExpr>& arguments,
                   SourceSpan span) {
    ir::Logical logical{.kind = kind, .three_valued = true};
    for (const ast::SparqlExpr& argument : arguments)
      logical.operands.push_back(lower_test(argument));
    return {span, std::move(logical)};
  }

  ir::Expr membership(LogicalKind kind, const std::vector<ast::SparqlExpr>& arguments,
                      SourceSpan span) {
    ir::Plan plan;
    const ir::Variable value = lowerer_.add_let(plan, "value", lower(arguments.front()));
    ir::Logical logical{.kind = kind, .three_valued = true};
    for (const ast::SparqlExpr& member : std::span(arguments).subspan(1)) {
      logical.operands.push_back(
          lowerer_.call("sparql:=", member.span(), read(span, value), lower(member)));
    }
    return loop(span, std::move(plan), {span, std::move(logical)});
  }

  ir::Expr choice(const std::vector<ast::SparqlExpr>& arguments, SourceSpan span) {
    ir::Plan plan;
    const ir::Variable test = lowerer_.add_let(plan, "test", lower_test(arguments[0]));
    add_select(plan, exists(read(span, test)));
    return loop(span, std::move(plan),
                {span, ir::If{read(span, test), lower(arguments[1]), lower(arguments[2])}});
  }

  ir::Expr seed(SourceSpan span) {
    Solutions& solutions = scope_.solutions;
    if (!solutions.seed)
      solutions.seed =
          lowerer_.add_let(solutions.plan, "seed", lowerer_.call("op:fresh-blank", span));
    return read(span, *solutions.seed);
  }

  ir::Expr lower_form(const ast::IriCall& call, SourceSpan span) {
    const std::string iri = constant_iri(call.function, lowerer_);
    std::vector<ir::Expr> operands = lower(call.arguments);
    if (operands.size() == 1 && sparql::is_cast(iri)) {
      return lowerer_.call("sparql:cast", span, std::move(operands[0]),
                           constant(span, iri_item(iri)));
    }
    const std::optional<Name> name =
        call.distinct ? std::nullopt : function_named(iri, operands.size(), lowerer_);
    if (!name) {
      // SPARQL makes this an error of the expression, and not of the query.
      lowerer_.warn_once(Error("",
                               "no function <{}> takes {} argument{}, so this call has no value",
                               iri, operands.size(), operands.size() == 1 ? "" : "s")
                             .at(span));
      return nothing(span);
    }
    ir::Plan plan;
    for (ir::Expr& operand : operands) {
      operand = read(span, lowerer_.add_for(plan, "argument",
                                            lowerer_.call("op:binding", span, std::move(operand))));
    }
    ir::Expr result =
        loop(span, std::move(plan), lower_call(*name, std::move(operands), span, lowerer_));
    return empty_on_error(lowerer_.call("op:binding", span, std::move(result)), span);
  }

  ir::Expr empty_on_error(ir::Expr value, SourceSpan span) {
    return measure(ir::Measure::Kind::first, lowerer_.on_error(std::move(value), nothing(span)));
  }

  ir::Expr lower_form(const ast::Aggregate& aggregate, SourceSpan span) {
    if (scope_.grouping == nullptr) {
      throw Error("", "the aggregate {} cannot stand here", aggregate.name)
          .at(span)
          .hint("aggregates go in the list of variables, in `having` and in `order by`");
    }
    Solutions& input = scope_.grouping->input;
    const OperandScope inner{input, scope_.context};
    ir::Group::Aggregate lowered{
        .function = standard_library().find_aggregate(aggregate.name),
        .value = constant(span, Item::boolean(true)),
        .separator = aggregate.separator.value_or(" "),
        .variable = lowerer_.add_variable(aggregate.name, {.occurrence = Occurrence::optional})};
    if (aggregate.argument && aggregate.distinct) {
      lowered.value = read(span, lowerer_.add_let(input.plan, "value",
                                                  lower_bound_value(*aggregate.argument, inner)));
      lowered.distinct.push_back(lowered.value);
    } else if (aggregate.argument) {
      lowered.value = lower_operand(*aggregate.argument, inner);
    } else if (aggregate.distinct) {
      lowered.distinct.push_back(nothing(span));
      for (const Binding& binding : input.bindings) {
        if (!is_hidden(binding.name)) lowered.distinct.push_back(read(span, binding.variable));
      }
    }
    return read(span, scope_.grouping->group.aggregates.emplace_back(std::move(lowered)).variable);
  }

  ir::Expr lower_form(const ast::Exists& test, SourceSpan span) {
    std::vector<const Solutions*>& tested = scope_.context.tested();
    tested.push_back(&scope_.solutions);
    ir::Expr found = has_tuple(span, lower_pattern(test.pattern, scope_.context).plan);
    tested.pop_back();
    return test.negated ? negation(std::move(found)) : std::move(found);
  }

  const OperandScope& scope_;
  Lowerer& lowerer_;
};

}  // namespace

ir::Expr lower_operand(const ast::SparqlExpr& expr, const OperandScope& scope) {
  return OperandLowerer(scope).lower(expr);
}

ir::Expr lower_bound_value(const ast::SparqlExpr& expr, const OperandScope& scope) {
  ir::Expr value = lower_operand(expr, scope);
  if (as_variable(expr) != nullptr) return value;
  if (const auto* known = value.as<ir::Constant>())
    return constant(expr.span(), to_term(known->value.first()));
  return scope.context.lowerer().call("op:binding", expr.span(), std::move(value));
}

void add_filter(const ast::SparqlExpr& condition, const OperandScope& scope) {
  add_select(scope.solutions.plan, OperandLowerer(scope).lower_test(condition));
}

bool has_aggregate(const ast::SparqlExpr& expr) {
  const std::vector<ast::SparqlExpr>* arguments = nullptr;
  if (const auto* builtin = expr.as<ast::BuiltinCall>()) arguments = &builtin->arguments;
  if (const auto* call = expr.as<ast::IriCall>()) arguments = &call->arguments;
  if (arguments == nullptr) return expr.as<ast::Aggregate>() != nullptr;
  return std::any_of(arguments->begin(), arguments->end(), has_aggregate);
}

const ast::Name* as_variable(const ast::SparqlExpr& expr) {
  const auto* term = expr.as<ast::Term>();
  const auto* variable = term == nullptr ? nullptr : term->as<ast::TermVariable>();
  return variable == nullptr ? nullptr : &variable->name;
}

}  // namespace xsparql::lowering
