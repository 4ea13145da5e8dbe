#include "compiler/lowering/lowerer.hpp"

#include <algorithm>

#include "compiler/analysis/names.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/interruption.hpp"

namespace xsparql::lowering {

Lowerer::Lowerer(ir::Program& program, const analysis::Symbols& symbols,
                 const analysis::Module& module, const Settings& settings)
    : program_(program), symbols_(symbols), module_(module), settings_(settings) {
  here_.statics = module.statics;
  if (!settings.domain.empty()) enter(*module.statics);
}

void Lowerer::enter(const StaticContext& statics) {
  auto completed = std::make_shared<StaticContext>(statics);
  completed->domain = settings_.domain;
  here_.statics = std::move(completed);
}

void Lowerer::warn_once(const Error& warning) {
  if (settings_.warn && warnings_.insert(warning.message()).second) settings_.warn(warning);
}

ir::Expr Lowerer::lower_body(const ast::Expr& body, FocusVariables::Kind focus_kind) {
  FocusVariables focus{.kind = focus_kind};
  Iteration iteration;
  const Override focused(here_.focus, &focus);
  const Override iterating(here_.iteration, &iteration);
  ir::Expr result = lower(body);
  return loop(body.span(), blank_nodes(iteration, body.span()), std::move(result));
}

ir::Expr Lowerer::lower(const ast::Expr& expr) {
  heed_interruption();
  return expr.visit([&](const auto& form) { return lower_form(form, expr.span(), *this); });
}

ir::Expr Lowerer::lower(const ast::Text& written, SourceSpan span) {
  if (const auto* expr = std::get_if<ast::Expr>(&written)) return lower(*expr);
  return text(span, std::get<std::string>(written));
}

std::vector<ir::Expr> Lowerer::lower(const std::vector<ast::Expr>& exprs) {
  std::vector<ir::Expr> lowered;
  lowered.reserve(exprs.size());
  for (const ast::Expr& expr : exprs) lowered.push_back(lower(expr));
  return lowered;
}

ir::Lambda Lowerer::lower_function(Name name, const ast::FunctionExpr& function,
                                   std::shared_ptr<const Signature> signature) {
  const analysis::Scope::Block block(scope_);
  std::vector<ir::Variable> parameters;
  for (const ast::Binding& parameter : function.parameters) {
    for (const analysis::Scope::Entry& earlier : block.entries()) {
      if (earlier.name != variable_name(parameter.name)) continue;
      throw Error("XQST0039", "two parameters are named ${}", earlier.name.display())
          .at(parameter.name.span);
    }
    parameters.push_back(
        declare(parameter.name, ir::Shape::of(signature->parameters[parameters.size()])));
  }
  return {name, std::move(signature), std::move(parameters),
          lower_body(function.body.value(), FocusVariables::Kind::absent)};
}

ir::Variable Lowerer::add_let(ir::Plan& plan, std::string name, ir::Expr value) {
  const ir::Variable variable = add_variable(std::move(name), shape(value));
  const SourceSpan span = value.span();
  plan.emplace_back(span, ir::Let{std::move(value), variable});
  return variable;
}

ir::Variable Lowerer::add_for(ir::Plan& plan, std::string name, ir::Expr input) {
  const ir::Variable variable = add_variable(std::move(name), ir::Shape::one(shape(input).type));
  const SourceSpan span = input.span();
  plan.emplace_back(span, ir::For{std::move(input), variable});
  return variable;
}

Name Lowerer::variable_name(const ast::Name& name) const {
  return analysis::resolve_name(name, statics());
}

ir::Variable Lowerer::declare(const ast::Name& name, ir::Shape shape) {
  const Name resolved = variable_name(name);
  const ir::Variable variable = add_variable(resolved.display(), shape);
  scope_.declare({resolved, variable});
  return variable;
}

std::optional<ir::Expr> Lowerer::find_variable(const ast::Name& name) {
  const Name resolved = variable_name(name);
  if (const analysis::Scope::Entry* local = scope_.find(resolved))
    return read(name.span, local->variable);
  const std::optional<std::size_t> global = symbols_.find_variable(resolved, module_);
  if (global && global != hidden_global_)
    return ir::Expr(name.span, ir::ReadGlobal{global_index(*global)});
  const std::size_t dot = name.local.rfind('.');
  const bool may_be_column =
      dot != std::string::npos &&
      scope_.has_note(Name({}, name.local.substr(0, dot)), analysis::Scope::Kind::unknown_table);
  return may_be_column ? std::optional(nothing(name.span)) : std::nullopt;
}

ir::Expr Lowerer::read_variable(const ast::Name& name) {
  if (std::optional<ir::Expr> value = find_variable(name)) return std::move(*value);
  const std::string written = "$" + variable_name(name).display();
  std::string hint;
  if (scope_.has_note(variable_name(name), analysis::Scope::Kind::unlisted)) {
    hint = fmt::format("a pattern has {}; add it to the variables after that `for`", written);
  } else if (scope_.has_note(variable_name(name), analysis::Scope::Kind::not_yet_read) ||
             scope_.has_note(Name({}, name.local.substr(0, name.local.rfind('.'))),
                             analysis::Scope::Kind::not_yet_read)) {
    hint = fmt::format(R"(the first "where" is SQL's, so name the column there, with no "$"; )"
                       R"(or test the variable in a second one: where 1 = 1 where {} ...)",
                       written);
  } else {
    std::vector<std::string> known = scope_.variable_names();
    for (const analysis::Symbols::Variable& global : symbols_.variables()) {
      const bool is_other = "$" + global.name.display() != written;
      if (is_other && global.is_visible_in(module_)) known.push_back("$" + global.name.display());
    }
    // `*` names each column with its table.
    const auto column = std::find_if(known.begin(), known.end(), [&](const std::string& each) {
      return ascii_lower(each).ends_with("." + ascii_lower(name.local));
    });
    hint =
        column != known.end() ? fmt::format("did you mean {}?", *column) : suggest(written, known);
  }
  throw Error("XPST0008", "unknown variable {}", written).at(name.span).hint(hint);
}

ir::Expr Lowerer::context_item(SourceSpan span) {
  FocusVariables& focus = *here_.focus;
  if (focus.kind == FocusVariables::Kind::global)
    return {span, ir::ReadGlobal{ir::Program::context_item}};
  if (focus.kind == FocusVariables::Kind::absent) {
    return raise(span, "XPDY0002", "a function has no context item",
                 "pass the node as an argument, and start the path with that variable");
  }
  if (!focus.item) focus.item = add_variable(".", focus.item_shape);
  return read(span, *focus.item);
}

ir::Expr Lowerer::focus_number(std::optional<ir::Variable> FocusVariables::* part, std::string name,
                               SourceSpan span) {
  FocusVariables& focus = *here_.focus;
  // It is 1, if there is a context item.
  if (focus.kind != FocusVariables::Kind::local)
    return measure(ir::Measure::Kind::count, context_item(span));
  std::optional<ir::Variable>& variable = focus.*part;
  if (!variable) variable = add_variable(std::move(name), ir::Shape::one(Type::integer));
  return read(span, *variable);
}

ir::Expr Lowerer::context_position(SourceSpan span) {
  return focus_number(&FocusVariables::position, "position", span);
}

ir::Expr Lowerer::context_size(SourceSpan span) {
  return focus_number(&FocusVariables::size, "last", span);
}

ir::Expr Lowerer::convert(ir::Expr value, const SequenceType& type, const Role& role,
                          TermReading reading) const {
  if (type.is_anything() || shape(value).satisfies(type)) return value;
  return {value.span(), ir::Convert{std::move(value), type, role, reading}};
}

ir::Expr Lowerer::require(ir::Expr value, const SequenceType& type, const Role& role) const {
  if (type.is_anything() || shape(value).satisfies(type)) return value;
  return {value.span(),
          ir::Convert{.input = std::move(value), .type = type, .role = role, .exact = true}};
}

ir::Expr Lowerer::call(const Builtin& function, SourceSpan span,
                       std::vector<ir::Expr> arguments) const {
  const auto kind =
      FunctionLibrary::is_internal(function.name) ? Role::Kind::operand : Role::Kind::argument;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const Parameter& parameter = function.parameter(i);
    arguments[i] = convert(std::move(arguments[i]), parameter.type, {kind, function.name, i + 1},
                           parameter.reading);
  }
  return {span, ir::CallBuiltin{&function, std::move(arguments), here_.statics}};
}

ir::Expr Lowerer::call(std::string_view name, SourceSpan span,
                       std::vector<ir::Expr> arguments) const {
  const Builtin& function = standard_library().get(name, arguments.size());
  return call(function, span, std::move(arguments));
}

ir::Expr Lowerer::raise(SourceSpan span, std::string_view code, std::string_view message,
                        std::string_view hint) const {
  return call("op:raise", span, text(span, code), text(span, message), text(span, hint));
}

ir::Expr Lowerer::on_error(ir::Expr value, ir::Expr fallback) {
  ir::Try::Catch any{{NodeTest()}, std::move(fallback)};
  return {value.span(), ir::Try{std::move(value), add_variable("error"), list_of(std::move(any))}};
}

ir::Plan Lowerer::blank_nodes(const Iteration& iteration, SourceSpan span) const {
  ir::Plan plan;
  for (const auto& labelled : iteration.blank_nodes) {
    plan.emplace_back(span, ir::Let{call("op:fresh-blank", span), labelled.second});
  }
  return plan;
}

}  // namespace xsparql::lowering
