// XQuery's conditions, operators, paths and calls.

#include <algorithm>
#include <ranges>

#include "compiler/syntax/building/builders.hpp"
#include "compiler/syntax/escapes.hpp"
#include "runtime/model/axis_names.hpp"
#include "runtime/model/characters.hpp"

namespace xsparql::syntax {
namespace {

constexpr int comparison_level = 2;
constexpr int range_level = 4;

int xquery_level(std::size_t token) {
  using T = Tokens;
  switch (token) {
    case T::Or: return 0;
    case T::And: return 1;
    case T::TwoBars: return 3;
    case T::To: return range_level;
    case T::Plus:
    case T::Minus: return 5;
    case T::Star:
    case T::Div:
    case T::Idiv:
    case T::Mod: return 6;
    case T::Union:
    case T::Bar: return 7;
    case T::Intersect:
    case T::Except: return 8;
    default: return comparison_level;
  }
}

std::optional<Arithmetic> arithmetic_of(std::size_t token) {
  switch (token) {
    case Tokens::Plus: return Arithmetic::add;
    case Tokens::Minus: return Arithmetic::subtract;
    case Tokens::Star: return Arithmetic::multiply;
    case Tokens::Div: return Arithmetic::divide;
    case Tokens::Idiv: return Arithmetic::integer_divide;
    case Tokens::Mod: return Arithmetic::modulo;
    default: return std::nullopt;
  }
}

ast::Connective connective_of(std::size_t token) {
  switch (token) {
    case Tokens::Or: return ast::Connective::logical_or;
    case Tokens::And: return ast::Connective::logical_and;
    case Tokens::TwoBars: return ast::Connective::concatenate;
    case Tokens::To: return ast::Connective::range;
    case Tokens::Intersect: return ast::Connective::node_intersect;
    case Tokens::Except: return ast::Connective::node_except;
    case Tokens::Is: return ast::Connective::same_node;
    case Tokens::Precedes: return ast::Connective::precedes;
    case Tokens::Follows: return ast::Connective::follows;
    default: return ast::Connective::node_union;
  }
}

ast::Expr joined(ast::Connective connective, ast::Expr left, ast::Expr right) {
  SourceSpan span = left.span();
  span.end = right.span().end;
  return {span, ast::BinaryExpr{connective, std::move(left), std::move(right)}};
}

class ExpressionBuilder : public TreeReader {
 public:
  explicit ExpressionBuilder(TreeReader reader) : TreeReader(reader) {}

  ast::Expr sequence(Rules::ExprContext* rule) const {
    if (rule->children.size() == 1) return single(rule->exprSingle(0));
    return {span(rule), ast::SequenceExpr{singles(rule->exprSingle())}};
  }

  ast::Expr single(Rules::ExprSingleContext* rule) const {
    switch (first_token(rule)) {
      case Tokens::For:
      case Tokens::Let: return build_flwor(*this, rule->flworExpr());
      case Tokens::Some:
      case Tokens::Every: return quantified(rule->quantifiedExpr());
      case Tokens::If: return conditional(rule->ifExpr());
      case Tokens::Switch: return switch_expression(rule->switchExpr());
      case Tokens::Typeswitch: return typeswitch(rule->typeswitchExpr());
      case Tokens::Try: return try_expression(rule->tryExpr());
      case Tokens::CONSTRUCT: return build_query(*this, rule->constructQuery());
      default: break;
    }
    auto* chain = rule->operatorExpr();
    return chain->children.size() == 1 ? operand(chain->operand(0)) : operators(chain);
  }

  template <class Call>
  ast::Expr call(Call* rule) const {
    return {span(rule),
            ast::CallExpr{decode_xquery_name(text(), source(rule->CALL_NAME()->getSymbol())),
                          arguments(rule->argumentList())}};
  }

 private:
  std::vector<ast::Expr> singles(const std::vector<Rules::ExprSingleContext*>& rules) const {
    return build_each(rules, [&](auto* rule) { return single(rule); });
  }

  // Any rule that is an optional `expr` in brackets.
  template <class Brackets>
  ast::Expr bracketed(Brackets* rule, SourceSpan where) const {
    if (rule->expr() == nullptr) return {where, ast::SequenceExpr{}};
    return {where, ast::SequenceExpr{singles(rule->expr()->exprSingle())}};
  }
  ast::Expr parenthesized(Rules::ParenthesizedExprContext* rule) const {
    return bracketed(rule, span(rule));
  }

  ast::Expr quantified(Rules::QuantifiedExprContext* rule) const {
    const auto binding = [&](Rules::QuantifiedBindingContext* part) {
      return ast::ForClause{.variable = build_binding(*this, part->binding()),
                            .input = single(part->exprSingle())};
    };
    return {span(rule),
            ast::QuantifiedExpr{.every = first_token(rule) == Tokens::Every,
                                .bindings = build_each(rule->quantifiedBinding(), binding),
                                .condition = single(rule->exprSingle())}};
  }

  ast::Expr conditional(Rules::IfExprContext* rule) const {
    return {span(rule),
            ast::IfExpr{sequence(rule->expr()), single(rule->whenTrue), single(rule->whenFalse)}};
  }

  ast::Expr switch_expression(Rules::SwitchExprContext* rule) const {
    const auto switch_case = [&](Rules::SwitchCaseContext* part) {
      return ast::SwitchCase{singles(part->values), single(part->result)};
    };
    return {span(rule),
            ast::SwitchExpr{sequence(rule->expr()), build_each(rule->switchCase(), switch_case),
                            single(rule->exprSingle())}};
  }

  ast::Expr typeswitch(Rules::TypeswitchExprContext* rule) const {
    const auto variable = [&](auto* part) { return build_variable(*this, part); };
    const auto type = [&](auto* part) { return build_type(*this, part); };
    ast::TypeswitchExpr result{.operand = sequence(rule->expr())};
    for (auto* part : rule->typeswitchCase()) {
      result.cases.push_back({build_if(part->variable(), variable),
                              build_each(part->sequenceType(), type), single(part->exprSingle())});
    }
    result.cases.push_back({build_if(rule->variable(), variable), {}, single(rule->exprSingle())});
    return {span(rule), std::move(result)};
  }

  ast::Expr try_expression(Rules::TryExprContext* rule) const {
    const auto code = [&](auto* test) { return build_name_test(*this, test); };
    const auto catch_clause = [&](Rules::CatchClauseContext* part) {
      return ast::CatchClause{build_each(part->nameTest(), code),
                              build_enclosed(*this, part->enclosedExpr())};
    };
    return {span(rule), ast::TryExpr{build_enclosed(*this, rule->enclosedExpr()),
                                     build_each(rule->catchClause(), catch_clause)}};
  }

  ast::Expr operators(Rules::OperatorExprContext* rule) const {
    auto signs = build_each(rule->binaryOperator(), [](auto* sign) { return sign->start; });
    refuse_repeats(signs, comparison_level);
    refuse_repeats(signs, range_level);
    const Chain chain(*this, rule, signs.size());
    return OperatorChain<ast::Expr, Rules::OperandContext>{
        .reader = *this,
        .operands = rule->operand(),
        .operators = std::move(signs),
        .level = xquery_level,
        .build = [&](auto* part) { return operand(part); },
        .combine = std::bind_front(&ExpressionBuilder::binary, this)}
        .group();
  }

  // Comparisons and ranges do not associate.
  void refuse_repeats(const std::vector<antlr4::Token*>& signs, int level) const {
    antlr4::Token* earlier = nullptr;
    for (antlr4::Token* sign : signs) {
      const int own = xquery_level(sign->getType());
      if (own > level) continue;
      if (own == level && earlier != nullptr) {
        throw error(sign, "\"{}\" cannot follow \"{}\" without brackets", source(sign),
                    source(earlier))
            .hint(level == comparison_level ? "join two comparisons with \"and\"" : "");
      }
      earlier = own == level ? sign : nullptr;
    }
  }

  ast::Expr binary(SourceSpan where, antlr4::Token* sign, ast::Expr left, ast::Expr right) const {
    const std::size_t token = sign->getType();
    if (const auto comparator = comparator_of(token)) {
      const bool general = !is_ncname(source(sign));
      return {where, ast::ComparisonExpr{*comparator, general, std::move(left), std::move(right)}};
    }
    if (const auto operation = arithmetic_of(token)) {
      return {where, ast::ArithmeticExpr{*operation, std::move(left), std::move(right)}};
    }
    return {where, ast::BinaryExpr{connective_of(token), std::move(left), std::move(right)}};
  }

  ast::Expr operand(Rules::OperandContext* rule) const {
    if (rule->children.size() == 1) {
      if (auto* only = rule_as<Rules::PathContext>(rule->children[0])) return path(only);
    }
    return compound_operand(rule);
  }

  ast::Expr compound_operand(Rules::OperandContext* rule) const {
    const Chain chain(*this, rule, rule->children.size() - rule->getTokens(Tokens::Bang).size());
    ast::Expr value = unsigned_value(rule);
    for (const auto& sign : std::views::reverse(rule->signs)) {
      SourceSpan where = span(sign);
      where.end = value.span().end;
      value = {where, ast::UnaryExpr{sign->getType() == Tokens::Minus, std::move(value)}};
    }
    for (auto* part : rule->arrow()) {
      value = arrow(span(rule->start, part->stop), part, std::move(value));
    }
    const auto apply = [&](ast::TypeExpr::Operation operation, auto* type) {
      if (type == nullptr) return;
      value = {span(rule->start, type->stop),
               ast::TypeExpr{operation, std::move(value), build_type(*this, type)}};
    };
    apply(ast::TypeExpr::Operation::cast, rule->cast);
    apply(ast::TypeExpr::Operation::castable, rule->castable);
    apply(ast::TypeExpr::Operation::treat, rule->treat);
    apply(ast::TypeExpr::Operation::instance_of, rule->instance);
    return value;
  }

  ast::Expr unsigned_value(Rules::OperandContext* rule) const {
    if (auto* part = rule->extensionExpr()) return extension(part);
    if (auto* part = rule->validateExpr()) {
      return {span(part), ast::ValidateExpr{sequence(part->expr())}};
    }
    const std::vector<Rules::PathContext*> paths = rule->path();
    ast::Expr value = path(paths.front());
    for (std::size_t i = 1; i < paths.size(); ++i) {
      value = joined(ast::Connective::simple_map, std::move(value), path(paths[i]));
    }
    return value;
  }

  ast::Expr arrow(SourceSpan where, Rules::ArrowContext* rule, ast::Expr first) const {
    ast::Arguments all = arguments(rule->argumentList());
    all.insert(all.begin(), std::move(first));
    if (auto* name = rule->name()) {
      return {where, ast::CallExpr{build_name(*this, name), std::move(all)}};
    }
    auto* variable = rule->variable();
    return {where,
            ast::DynamicCallExpr{variable != nullptr ? reference(variable)
                                                     : parenthesized(rule->parenthesizedExpr()),
                                 std::move(all)}};
  }

  ast::Expr extension(Rules::ExtensionExprContext* rule) const {
    return {
        span(rule),
        ast::ExtensionExpr{
            .pragmas = build_each(rule->pragma(), [&](auto* part) { return pragma_name(part); }),
            .body = build_if(rule->enclosedExpr()->expr(), [&](auto* e) { return sequence(e); })}};
  }

  ast::Name pragma_name(Rules::PragmaContext* rule) const {
    const std::string_view rest = source(rule->stop);
    const std::string_view content = trim_space(rest.substr(0, rest.size() - 2));
    const std::size_t braces_end = content.starts_with("Q{") ? content.find('}') : 0;
    if (!content.empty() && braces_end != std::string_view::npos) {
      const std::string_view written =
          content.substr(0, content.find_first_of(" \t\n", braces_end));
      ast::Name name = decode_xquery_name(text(), written);
      const bool has_prefix = !name.uri && name.local.size() != written.size();
      if (is_ncname(name.local) && (!has_prefix || is_ncname(name.prefix))) return name;
    }
    throw error(rule, "a pragma starts with a name, and a space after it");
  }

  ast::Expr path(Rules::PathContext* rule) const {
    const Chain chain(*this, rule, rule->children.size() - 1);
    std::optional<ast::Expr> route;
    const auto extend = [&](ast::Expr next) {
      route = route ? joined(ast::Connective::path, *std::move(route), std::move(next)) : next;
    };
    for (auto* child : rule->children) {
      if (auto* part = rule_as<Rules::StepContext>(child)) {
        extend(step(part));
        continue;
      }
      antlr4::Token* const slash = leaf_token(child);
      if (!route) extend({span(slash), ast::RootExpr{}});
      if (slash->getType() == Tokens::TwoSlashes) {
        extend({span(slash), any_node_on(Axis::descendant_or_self, span(slash))});
      }
    }
    return *std::move(route);
  }

  static ast::StepExpr any_node_on(Axis axis, SourceSpan where) {
    return {.axis = axis, .test = ast::ItemType(where, ast::KindTest{})};
  }

  ast::Expr step(Rules::StepContext* rule) const {
    if (auto* part = rule_as<Rules::AxisStepContext>(rule->children[0])) return axis_step(part);
    const Chain chain(*this, rule, rule->children.size() - 1);
    ast::Expr value = primary(rule->primary());
    for (auto* part : rule->postfix()) {
      value = postfix(span(rule->start, part->stop), part, std::move(value));
    }
    return value;
  }

  ast::Expr axis_step(Rules::AxisStepContext* rule) const {
    ast::StepExpr result = node_test(rule);
    result.predicates =
        build_each(rule->predicate(), [&](auto* part) { return sequence(part->expr()); });
    return {span(rule), std::move(result)};
  }

  ast::StepExpr node_test(Rules::AxisStepContext* rule) const {
    if (auto* test = rule->nameTest()) return {axis(rule), build_name_test(*this, test)};
    if (auto* test = rule->kindTest()) return {axis(rule), build_kind_test(*this, test)};
    return any_node_on(Axis::parent, span(rule->start));
  }

  Axis axis(Rules::AxisStepContext* rule) const {
    const std::string_view name = source(rule->start);
    switch (first_token(rule)) {
      case Tokens::AtSign:
      case Tokens::ATTRIBUTE_TEST:
      case Tokens::SchemaAttribute: return Axis::attribute;
      case Tokens::NamespaceNode: throw no_namespace_axis(rule);
      case Tokens::AXIS_NAME: break;
      default: return Axis::child;
    }
    if (name == "namespace") throw no_namespace_axis(rule);
    const auto* found = std::find(axis_names.begin(), axis_names.end(), name);
    if (found != axis_names.end()) return static_cast<Axis>(found - axis_names.begin());
    const std::vector<std::string> known(axis_names.begin(), axis_names.end());
    throw error(rule->start, "there is no axis {}", excerpt(name)).hint(suggest(name, known));
  }

  Error no_namespace_axis(Rules::AxisStepContext* rule) const {
    return Error("XQST0134", "XQuery has no namespace axis")
        .at(span(rule->start))
        .hint("use in-scope-prefixes() and namespace-uri-for-prefix()");
  }

  ast::Expr postfix(SourceSpan where, Rules::PostfixContext* rule, ast::Expr input) const {
    if (auto* part = rule->predicate()) {
      return {where, ast::FilterExpr{std::move(input), sequence(part->expr())}};
    }
    if (auto* part = rule->lookup()) return {where, ast::LookupExpr{std::move(input), key(part)}};
    return {where, ast::DynamicCallExpr{std::move(input), arguments(rule->argumentList())}};
  }

  std::optional<ast::Expr> key(Rules::LookupContext* rule) const {
    if (auto* part = rule->parenthesizedExpr()) return parenthesized(part);
    if (last_token(rule) == Tokens::Star) return std::nullopt;
    const auto kind =
        last_token(rule) == Tokens::NAME ? ast::Literal::Kind::string : ast::Literal::Kind::integer;
    return ast::Expr(span(rule->stop), ast::Literal{kind, std::string(source(rule->stop))});
  }

  ast::Arguments arguments(Rules::ArgumentListContext* rule) const {
    return build_each(rule->argument(), [&](Rules::ArgumentContext* argument) {
      return build_if(argument->exprSingle(), [&](auto* value) { return single(value); });
    });
  }

  ast::Expr primary(Rules::PrimaryContext* rule) const {
    using T = Tokens;
    switch (first_token(rule)) {
      case T::STRING:
      case T::INTEGER:
      case T::DECIMAL:
      case T::DOUBLE: return build_literal(*this, rule->literal());
      case T::Dollar: return reference(rule->variable());
      case T::LeftParen: return parenthesized(rule->parenthesizedExpr());
      case T::EMBED_OPEN: return bracketed(rule->embeddedExpr(), span(rule));
      case T::Ordered:
      case T::Unordered: return bracketed(rule->enclosedExpr(), span(rule));
      case T::Dot: return {span(rule), ast::ContextItem{}};
      case T::Question: return unary_lookup(rule->lookup());
      case T::CALL_NAME: return call(rule);
      case T::FUNCTION_NAME: return function_reference(rule);
      case T::Percent:
      case T::Function: return inline_function(rule->inlineFunction());
      default: return build_constructor(*this, rule->constructor());
    }
  }

  ast::Expr reference(Rules::VariableContext* rule) const {
    return {span(rule), ast::VariableRef{build_variable(*this, rule)}};
  }

  ast::Expr unary_lookup(Rules::LookupContext* rule) const {
    return {span(rule), ast::LookupExpr{{span(rule->start), ast::ContextItem{}}, key(rule)}};
  }

  ast::Expr function_reference(Rules::PrimaryContext* rule) const {
    return {span(rule), ast::FunctionRef{decode_xquery_name(text(), source(rule->start)),
                                         saturated_number(source(rule->stop))}};
  }

  ast::Expr inline_function(Rules::InlineFunctionContext* rule) const {
    ast::FunctionExpr function = build_signature(*this, rule->signature());
    function.modifiers = build_modifiers(*this, rule->modifier());
    function.body = build_enclosed(*this, rule->enclosedExpr());
    return {span(rule), std::move(function)};
  }
};

}  // namespace

ast::Expr build_expression(TreeReader reader, Rules::ExprContext* rule) {
  return ExpressionBuilder(reader).sequence(rule);
}

ast::Expr build_expression(TreeReader reader, Rules::ExprSingleContext* rule) {
  return ExpressionBuilder(reader).single(rule);
}

ast::Expr build_literal(TreeReader reader, Rules::LiteralContext* rule) {
  using Kind = ast::Literal::Kind;
  const std::string_view written = reader.source(rule);
  const auto literal = [&](Kind kind, std::string value) {
    return ast::Expr(reader.span(rule), ast::Literal{kind, std::move(value)});
  };
  switch (first_token(rule)) {
    case Tokens::INTEGER: return literal(Kind::integer, std::string(written));
    case Tokens::DECIMAL: return literal(Kind::decimal, std::string(written));
    case Tokens::DOUBLE: return literal(Kind::floating, std::string(written));
    default: return literal(Kind::string, decode_xquery_string(reader.text(), written));
  }
}

ast::Expr build_expression(TreeReader reader, Rules::SourceCallContext* rule) {
  return ExpressionBuilder(reader).call(rule);
}

std::optional<Comparator> comparator_of(std::size_t token) {
  using T = Tokens;
  switch (token) {
    case T::Equal:
    case T::Eq: return Comparator::equal;
    case T::NotEqual:
    case T::Unequal:
    case T::Ne: return Comparator::not_equal;
    case T::Less:
    case T::Lt: return Comparator::less;
    case T::LessEqual:
    case T::Le: return Comparator::less_equal;
    case T::Greater:
    case T::Gt: return Comparator::greater;
    case T::GreaterEqual:
    case T::Ge: return Comparator::greater_equal;
    default: return std::nullopt;
  }
}

}  // namespace xsparql::syntax
