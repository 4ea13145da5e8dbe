#include <algorithm>

#include "compiler/analysis/names.hpp"
#include "compiler/analysis/types.hpp"
#include "compiler/lowering/lowerer.hpp"
#include "runtime/functions/signature.hpp"
#include "runtime/model/vocabulary.hpp"

namespace xsparql::lowering {
namespace {

// The functions that need the focus or the program, so that no built-in can be them.
enum class Intrinsic : std::uint8_t { position, last, function_lookup };

// A declared function's index, a built-in, a constructor function or an intrinsic.
using Callee = std::variant<std::size_t, const Builtin*, CastTarget, Intrinsic>;

std::optional<Callee> find_callee(Name name, std::size_t arity, const Lowerer& lowerer) {
  if (const auto declared = lowerer.symbols().find_function(name, arity, lowerer.module()))
    return *declared;
  if (analysis::is_schema_name(name) && arity == 1) return find_cast_target(name.local());
  if (name.uri() == vocabulary::fn) {
    if (name.local() == "position" && arity == 0) return Intrinsic::position;
    if (name.local() == "last" && arity == 0) return Intrinsic::last;
    if (name.local() == "function-lookup" && arity == 2) return Intrinsic::function_lookup;
  }
  const Builtin* builtin =
      FunctionLibrary::is_internal(name) ? nullptr : standard_library().find(name, arity);
  return builtin == nullptr ? std::nullopt : std::optional<Callee>(builtin);
}

std::string as_written(Name name) {
  return name.uri() == vocabulary::fn ? std::string(name.local()) : name.display();
}

// "1 or 2", "at least 2", or "" if no function has the name.
std::string arities_of(Name name, const Lowerer& lowerer) {
  constexpr std::size_t beyond_any_fixed_arity = 32;
  const bool is_variadic = has_function(name, beyond_any_fixed_arity, lowerer);
  std::string arities;
  for (std::size_t arity = 0; arity < beyond_any_fixed_arity; ++arity) {
    if (!has_function(name, arity, lowerer)) continue;
    if (is_variadic) return fmt::format("at least {}", arity);
    arities += fmt::format("{}{}", arities.empty() ? "" : " or ", arity);
  }
  return arities;
}

std::string suggest_function(Name name, const Lowerer& lowerer) {
  std::vector<Name> known;
  for (const auto& function : lowerer.symbols().functions()) {
    if (function.is_visible_in(lowerer.module())) known.push_back(function.name);
  }
  for (const Builtin& builtin : standard_library().all()) {
    if (!FunctionLibrary::is_internal(builtin.name)) known.push_back(builtin.name);
  }
  std::vector<std::string> spellings;
  for (const Name other : known) {
    // The right name in the wrong namespace is the likeliest slip.
    if (other.local() == name.local()) return fmt::format("did you mean {}?", as_written(other));
    spellings.push_back(as_written(other));
  }
  return suggest(as_written(name), spellings);
}

Error unknown_function(Name name, std::size_t arity, const Lowerer& lowerer) {
  const std::string arities = arities_of(name, lowerer);
  if (arities.empty()) {
    return Error("XPST0017", "unknown function {}", as_written(name))
        .hint(suggest_function(name, lowerer));
  }
  return {"XPST0017", "{} takes {} argument{}, not {}", as_written(name),
          arities,    arities == "1" ? "" : "s",        arity};
}

Callee resolve_callee(Name name, std::size_t arity, SourceSpan span, const Lowerer& lowerer) {
  if (std::optional<Callee> callee = find_callee(name, arity, lowerer)) return *callee;
  throw unknown_function(name, arity, lowerer).at(span);
}

std::shared_ptr<const Signature> callee_signature(const Callee& callee, std::size_t arity,
                                                  Lowerer& lowerer) {
  if (const auto* index = std::get_if<std::size_t>(&callee))
    return lowerer.program().functions[*index].signature;
  Signature signature{.result = SequenceType::of(Type::integer)};
  if (const auto* builtin = std::get_if<const Builtin*>(&callee)) {
    signature = signature_of(**builtin, arity);
  } else if (const auto* target = std::get_if<CastTarget>(&callee)) {
    signature = target->constructor_signature();
  } else if (std::get<Intrinsic>(callee) == Intrinsic::function_lookup) {
    signature = {{SequenceType::of(Type::qname), SequenceType::of(Type::integer)},
                 SequenceType::of(Type::function, Occurrence::optional)};
  }
  return std::make_shared<const Signature>(std::move(signature));
}

// The built-ins that need not hold their argument have forms of their own.
std::optional<ir::Expr> as_streaming_form(Name name, std::vector<ir::Expr>& arguments,
                                          SourceSpan span, const StaticContext& statics) {
  if (name.uri() != vocabulary::fn) return std::nullopt;
  const std::string_view local = name.local();
  if (local == "true" || local == "false") return constant(span, Item::boolean(local == "true"));
  if (local == "exists") return exists(std::move(arguments[0]));
  if (local == "empty") return negation(exists(std::move(arguments[0])));
  if (local == "count") return measure(ir::Measure::Kind::count, std::move(arguments[0]));
  if (local == "head") return measure(ir::Measure::Kind::first, std::move(arguments[0]));
  if (local == "not") return negation(std::move(arguments[0]));
  if (local == "boolean") return all_of(span, std::move(arguments));
  if (arguments.size() != 1 || statics.collation != nullptr) return std::nullopt;
  using Kind = ir::Measure::Kind;
  for (const auto& [function, kind] : {std::pair{"sum", Kind::sum},
                                       {"avg", Kind::average},
                                       {"min", Kind::least},
                                       {"max", Kind::greatest}}) {
    if (local == function) return ir::Expr(span, ir::Measure{kind, std::move(arguments[0])});
  }
  return std::nullopt;
}

ir::Expr call_builtin(const Builtin& builtin, std::vector<ir::Expr> arguments, SourceSpan span,
                      Lowerer& lowerer) {
  if (!builtin.takes(arguments.size())) {
    ir::Expr focus = lowerer.context_item(span);
    if (builtin.declaration.focus == Focus::string)
      focus = lowerer.call("fn:string", span, std::move(focus));
    arguments.push_back(std::move(focus));
  }
  if (std::optional<ir::Expr> form =
          as_streaming_form(builtin.name, arguments, span, lowerer.statics()))
    return std::move(*form);
  return lowerer.call(builtin, span, std::move(arguments));
}

ir::Expr find_function_at_run_time(std::vector<ir::Expr> arguments, SourceSpan span,
                                   Lowerer& lowerer) {
  std::vector<std::size_t> visible;
  const auto& functions = lowerer.symbols().functions();
  for (std::size_t i = 0; i < functions.size(); ++i) {
    if (functions[i].is_visible_in(lowerer.module())) visible.push_back(i);
  }
  return {span, ir::FindFunction{std::move(arguments[0]), std::move(arguments[1]),
                                 list_of(lowerer.context_item(span), lowerer.context_position(span),
                                         lowerer.context_size(span)),
                                 std::move(visible), lowerer.here().statics}};
}

ir::Expr call_callee(Name name, const Callee& callee, std::vector<ir::Expr> arguments,
                     SourceSpan span, Lowerer& lowerer) {
  if (const auto* builtin = std::get_if<const Builtin*>(&callee)) {
    return call_builtin(**builtin, std::move(arguments), span, lowerer);
  }
  if (const auto* target = std::get_if<CastTarget>(&callee)) {
    return lower_cast(std::move(arguments[0]), *target, /*allows_empty=*/true, span, lowerer);
  }
  const std::shared_ptr<const Signature> signature =
      callee_signature(callee, arguments.size(), lowerer);
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    arguments[i] = lowerer.convert(std::move(arguments[i]), signature->parameters[i],
                                   {Role::Kind::argument, name, i + 1});
  }
  if (const auto* index = std::get_if<std::size_t>(&callee))
    return {span, ir::CallFunction{*index, std::move(arguments)}};
  switch (std::get<Intrinsic>(callee)) {
    case Intrinsic::position: return lowerer.context_position(span);
    case Intrinsic::last: return lowerer.context_size(span);
    case Intrinsic::function_lookup: break;
  }
  return find_function_at_run_time(std::move(arguments), span, lowerer);
}

// A named function as a value is a closure that calls it, and so captures any focus that it uses.
ir::Expr lower_reference(const ast::Name& written, std::uint64_t arity, SourceSpan span,
                         Lowerer& lowerer) {
  constexpr std::uint64_t largest_arity = 1'000'000;
  const Name name =
      analysis::resolve_name(written, lowerer.statics(), lowerer.module().function_namespace);
  const Callee callee = resolve_callee(name, arity, written.span, lowerer);
  if (arity > largest_arity) throw Error("FOAR0002", "this arity is too large").at(span);
  std::shared_ptr<const Signature> signature = callee_signature(callee, arity, lowerer);
  std::vector<ir::Variable> parameters;
  std::vector<ir::Expr> arguments;
  for (const SequenceType& type : signature->parameters) {
    parameters.push_back(lowerer.add_variable("argument", ir::Shape::of(type)));
    arguments.push_back(read(span, parameters.back()));
  }
  const auto* builtin = std::get_if<const Builtin*>(&callee);
  return {span, ir::Lambda{builtin == nullptr ? name : (*builtin)->name, std::move(signature),
                           std::move(parameters),
                           call_callee(name, callee, std::move(arguments), span, lowerer)}};
}

ir::Expr call_value(ir::Expr function, const ast::Arguments& arguments, SourceSpan span,
                    Lowerer& lowerer) {
  ir::CallDynamic call{std::move(function)};
  for (const std::optional<ast::Expr>& argument : arguments) {
    call.arguments.push_back(argument ? std::optional(lowerer.lower(*argument)) : std::nullopt);
  }
  return {span, std::move(call)};
}

}  // namespace

bool has_function(Name name, std::size_t arity, const Lowerer& lowerer) {
  return find_callee(name, arity, lowerer).has_value();
}

ir::Expr lower_call(Name name, std::vector<ir::Expr> arguments, SourceSpan span, Lowerer& lowerer) {
  const Callee callee = resolve_callee(name, arguments.size(), span, lowerer);
  return call_callee(name, callee, std::move(arguments), span, lowerer);
}

ir::Expr lower_form(const ast::CallExpr& call, SourceSpan span, Lowerer& lowerer) {
  const ast::Arguments& given = call.arguments;
  if (std::find(given.begin(), given.end(), std::nullopt) != given.end()) {
    return call_value(lower_reference(call.function, given.size(), span, lowerer), given, span,
                      lowerer);
  }
  const Name name =
      analysis::resolve_name(call.function, lowerer.statics(), lowerer.module().function_namespace);
  const Callee callee = resolve_callee(name, given.size(), call.function.span, lowerer);
  std::vector<ir::Expr> arguments;
  for (const std::optional<ast::Expr>& argument : given) {
    if (argument) arguments.push_back(lowerer.lower(*argument));
  }
  return call_callee(name, callee, std::move(arguments), span, lowerer);
}

ir::Expr lower_form(const ast::DynamicCallExpr& call, SourceSpan span, Lowerer& lowerer) {
  return call_value(lowerer.lower(call.function), call.arguments, span, lowerer);
}

ir::Expr lower_form(const ast::FunctionRef& reference, SourceSpan span, Lowerer& lowerer) {
  return lower_reference(reference.function, reference.arity, span, lowerer);
}

ir::Expr lower_form(const ast::FunctionExpr& function, SourceSpan span, Lowerer& lowerer) {
  if (analysis::read_modifiers(function.modifiers, lowerer.statics(), "XQST0125") !=
      analysis::Visibility::unstated) {
    throw Error("XQST0125", "an inline function cannot be %public or %private").at(span);
  }
  return {span, lowerer.lower_function({}, function,
                                       analysis::resolve_signature(function, lowerer.statics()))};
}

}  // namespace xsparql::lowering
