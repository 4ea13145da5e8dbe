#include "compiler/analysis/names.hpp"
#include "compiler/analysis/types.hpp"
#include "compiler/lowering/lowerer.hpp"
#include "runtime/model/cast.hpp"

// Literals, operators and the constructors of maps, arrays and strings.
namespace xsparql::lowering {
namespace {

// The operands of `a op b op c`, from the left. A loop, as such a chain can be very long.
std::vector<ir::Expr> chain_operands(const ast::BinaryExpr& chain, Lowerer& lowerer) {
  std::vector<ast::Expr> operands{chain.right};
  const ast::BinaryExpr* link = &chain;
  for (const auto* next = link->left.as<ast::BinaryExpr>();
       next != nullptr && next->connective == chain.connective;
       next = link->left.as<ast::BinaryExpr>()) {
    link = next;
    operands.push_back(link->right);
  }
  operands.push_back(link->left);
  return lowerer.lower({operands.rbegin(), operands.rend()});
}

ir::Expr lower_range(const ast::BinaryExpr& range, SourceSpan span, Lowerer& lowerer) {
  const auto bound = [&](const ast::Expr& operand) {
    return lowerer.convert(lowerer.lower(operand),
                           SequenceType::of(Type::integer, Occurrence::optional),
                           {.name = Name({}, "to")});
  };
  return {span, ir::Range{bound(range.left), bound(range.right)}};
}

ir::Expr lower_castable(ir::Expr operand, CastTarget target, bool allows_empty, SourceSpan span,
                        Lowerer& lowerer) {
  if (!target.is_list) {
    return {span,
            ir::Cast{std::move(operand), target.type, allows_empty, true, lowerer.here().statics}};
  }
  ir::Plan plan;
  const ir::Variable value = lowerer.add_let(plan, "value", std::move(operand));
  ir::Expr cast = lower_cast(read(span, value), target, allows_empty, span, lowerer);
  ir::Expr succeeds(span, ir::InstanceOf{std::move(cast), SequenceType()});
  return loop(span, std::move(plan),
              lowerer.on_error(std::move(succeeds), constant(span, Item::boolean(false))));
}

}  // namespace

ir::Expr lower_form(const ast::Literal& literal, SourceSpan span, Lowerer&) {
  switch (literal.kind) {
    case ast::Literal::Kind::string: break;
    case ast::Literal::Kind::integer: return constant(span, try_parse(literal.text, Type::integer));
    case ast::Literal::Kind::decimal: return constant(span, try_parse(literal.text, Type::decimal));
    case ast::Literal::Kind::floating:
      return constant(span, try_parse(literal.text, Type::xs_double));
  }
  return text(span, literal.text);
}

ir::Expr lower_form(const ast::VariableRef& variable, SourceSpan, Lowerer& lowerer) {
  return lowerer.read_variable(variable.name);
}

ir::Expr lower_form(const ast::ContextItem&, SourceSpan span, Lowerer& lowerer) {
  return lowerer.context_item(span);
}

ir::Expr lower_form(const ast::SequenceExpr& sequence, SourceSpan span, Lowerer& lowerer) {
  return concat(span, lowerer.lower(sequence.items));
}

ir::Expr lower_form(const ast::BinaryExpr& binary, SourceSpan span, Lowerer& lowerer) {
  const auto call = [&](std::string_view function) {
    ir::Expr left = lowerer.lower(binary.left);
    return lowerer.call(function, span, std::move(left), lowerer.lower(binary.right));
  };
  switch (binary.connective) {
    case ast::Connective::logical_or: return any_of(span, chain_operands(binary, lowerer));
    case ast::Connective::logical_and: return all_of(span, chain_operands(binary, lowerer));
    case ast::Connective::concatenate:
      return lowerer.call("fn:concat", span, chain_operands(binary, lowerer));
    case ast::Connective::range: return lower_range(binary, span, lowerer);
    case ast::Connective::node_union: return call("op:union");
    case ast::Connective::node_intersect: return call("op:intersect");
    case ast::Connective::node_except: return call("op:except");
    case ast::Connective::same_node: return call("op:is");
    case ast::Connective::precedes: return call("op:<<");
    case ast::Connective::follows: return call("op:>>");
    case ast::Connective::simple_map: return lower_simple_map(binary, span, lowerer);
    case ast::Connective::path: break;
  }
  return lower_path(binary, span, lowerer);
}

ir::Expr lower_form(const ast::ComparisonExpr& comparison, SourceSpan span, Lowerer& lowerer) {
  return {span,
          ir::Compare{comparison.general ? ir::Compare::Kind::general : ir::Compare::Kind::value,
                      comparison.comparator, lowerer.lower(comparison.left),
                      lowerer.lower(comparison.right), lowerer.here().statics}};
}

ir::Expr lower_form(const ast::ArithmeticExpr& arithmetic, SourceSpan span, Lowerer& lowerer) {
  return {span, ir::Calculate{arithmetic.operation, lowerer.lower(arithmetic.left),
                              lowerer.lower(arithmetic.right)}};
}

ir::Expr lower_form(const ast::UnaryExpr& unary, SourceSpan span, Lowerer& lowerer) {
  return lowerer.call(unary.negate ? "op:-" : "op:+", span, lowerer.lower(unary.operand));
}

ir::Expr lower_cast(ir::Expr operand, CastTarget target, bool allows_empty, SourceSpan span,
                    Lowerer& lowerer) {
  if (!target.is_list) {
    return {span,
            ir::Cast{std::move(operand), target.type, allows_empty, false, lowerer.here().statics}};
  }
  const auto type =
      SequenceType::of(Type::any_atomic, allows_empty ? Occurrence::optional : Occurrence::one);
  return lowerer.call("op:cast-list", span,
                      lowerer.convert(std::move(operand), type, {.name = Name({}, "cast as")},
                                      TermReading::spelling),
                      constant(span, Item::integer(static_cast<std::int64_t>(target.type))));
}

ir::Expr lower_form(const ast::TypeExpr& typed, SourceSpan span, Lowerer& lowerer) {
  using Operation = ast::TypeExpr::Operation;
  ir::Expr operand = lowerer.lower(typed.operand);
  if (typed.operation == Operation::instance_of || typed.operation == Operation::treat) {
    const SequenceType type = analysis::resolve_type(typed.type, lowerer.statics());
    if (typed.operation == Operation::instance_of)
      return {span, ir::InstanceOf{std::move(operand), type}};
    return lowerer.require(std::move(operand), type, {.kind = Role::Kind::treat});
  }
  const ast::Name& name = typed.type.item.value().as<ast::AtomicType>()->name;
  const CastTarget target = analysis::resolve_cast_target(name, lowerer.statics());
  const auto lower_test = typed.operation == Operation::cast ? lower_cast : lower_castable;
  return lower_test(std::move(operand), target, typed.type.occurrence == Occurrence::optional, span,
                    lowerer);
}

ir::Expr lower_form(const ast::LookupExpr& lookup, SourceSpan span, Lowerer& lowerer) {
  ir::Expr input = lowerer.lower(lookup.input);
  if (!lookup.key) return lowerer.call("op:lookup-all", span, std::move(input));
  return lowerer.call("op:lookup", span, std::move(input), lowerer.lower(*lookup.key));
}

ir::Expr lower_form(const ast::MapExpr& map, SourceSpan span, Lowerer& lowerer) {
  std::vector<ir::Expr> keys_and_values;
  for (const auto& [key, value] : map.entries) {
    keys_and_values.push_back(lowerer.convert(
        lowerer.lower(key), SequenceType::of(Type::any_atomic), {.name = Name({}, "map")}));
    keys_and_values.push_back(lowerer.lower(value));
  }
  return lowerer.call("op:map", span, std::move(keys_and_values));
}

ir::Expr lower_form(const ast::ArrayExpr& array, SourceSpan span, Lowerer& lowerer) {
  if (!array.curly) return lowerer.call("op:array", span, lowerer.lower(array.members));
  return lowerer.call("op:array-of", span, concat(span, lowerer.lower(array.members)));
}

ir::Expr lower_form(const ast::StringConstructor& string, SourceSpan span, Lowerer& lowerer) {
  std::vector<ir::Expr> parts;
  parts.reserve(string.parts.size());
  for (const ast::Text& part : string.parts) parts.push_back(lowerer.lower(part, span));
  return lowerer.call("op:interpolate", span, std::move(parts));
}

ir::Expr lower_form(const ast::ExtensionExpr& extension, SourceSpan span, Lowerer& lowerer) {
  for (const ast::Name& pragma : extension.pragmas)
    analysis::resolve_name(pragma, lowerer.statics());
  if (extension.body) return lowerer.lower(*extension.body);
  throw Error("XQST0079", "the pragma is unknown, and there is no expression in its place")
      .at(span);
}

ir::Expr lower_form(const ast::ValidateExpr&, SourceSpan span, Lowerer&) {
  throw Error("XQST0075", "`validate` is not supported, as there are no schemas").at(span);
}

}  // namespace xsparql::lowering
