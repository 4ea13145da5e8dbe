#include <algorithm>
#include <array>

#include "compiler/mappings/rule_graph.hpp"
#include "compiler/mappings/standard_functions.hpp"
#include "compiler/mappings/term_maps.hpp"
#include "runtime/functions/mappings/mapping_support.hpp"
#include "runtime/model/characters.hpp"

namespace xsparql::mappings {
namespace {

// These are lowered directly, to be lazy and to let the optimizer see a join.
constexpr auto direct_functions =
    std::to_array<std::string_view>({"idlab-fn:equal", "idlab-fn:trueCondition", "grel:boolean_and",
                                     "grel:boolean_or", "grel:controls_if", "idlab-fn:random"});

// Each function has one result, so it is only the spelling that can be wrong.
void check_result(const Expression& call) {
  const std::vector<std::string_view> spellings = split_at_space(
      "stringOut stringOutput _stringOut output_string o_string output_number o_number "
      "output_decimal o_decimal output_bool o_bool boolOut _boolOut o_boolOut output_array o_array "
      "output_any o_any output_datetime o_datetime");
  const std::vector<std::string> known(spellings.begin(), spellings.end());
  const std::string_view name = local_name(call.result);
  if (name.empty() || std::count(known.begin(), known.end(), name) != 0) return;
  throw Error("", "{} has no result <{}>", function_name(call), call.result)
      .hint(hint_at(name, known, "results"));
}

std::vector<std::string> spellings_of(std::string parameter) {
  std::erase(parameter, '?');
  std::replace(parameter.begin(), parameter.end(), '|', ' ');
  std::vector<std::string> spellings;
  for (const std::string_view spelling : split_at_space(parameter)) {
    if (spelling == "value") spellings.insert(spellings.end(), {"valueParameter", "valueParam"});
    spellings.emplace_back(spelling);
  }
  return spellings;
}

// A function's IRI is its namespace and its name, with a `#` or a `/` between them if need be.
bool has_iri(Name name, std::string_view iri) {
  return iri.starts_with(name.uri()) && iri.ends_with(name.local()) &&
         iri.size() - name.uri().size() - name.local().size() <= 1 &&
         local_name(iri) == name.local();
}

}  // namespace

ir::Expr TermLowerer::call(const Expression& call) {
  if (is_equality(call)) return condition(call);
  own_.expect_faults();
  if (std::optional<ir::Expr> declared = call_declared(call)) return std::move(*declared);
  const std::string name = function_name(call);
  if (name == "idlab-fn:equal") throw Error("", "{} takes two arguments", name);
  if (name == "idlab-fn:trueCondition") {
    std::vector<ir::Expr> given = arguments(call, {"strBoolean|_strBoolean", "str|_str"});
    return lowering::conditional(lowerer_.call("op:is-true", span_, std::move(given[0])),
                                 std::move(given[1]), lowering::nothing(span_));
  }
  if (name == "grel:controls_if") {
    std::vector<ir::Expr> given =
        arguments(call, {"bool_b|param_b", "any_true|param_true", "any_false|param_false?"});
    return lowering::conditional(lowerer_.call("op:is-true", span_, std::move(given[0])),
                                 std::move(given[1]), std::move(given[2]));
  }
  if (name == "idlab-fn:random") return lowerer_.call("sparql:struuid", span_, arguments(call, {}));
  if (name != "grel:boolean_and" && name != "grel:boolean_or") return call_standard(call);
  std::vector<ir::Expr> operands;
  operands.reserve(call.operands.size());
  for (const Expression& operand : call.operands) operands.push_back(condition(operand));
  return (name == "grel:boolean_and" ? lowering::all_of : lowering::any_of)(span_,
                                                                            std::move(operands));
}

// Of a function's several arities, it takes the least that has all the parameters that are given.
std::optional<ir::Expr> TermLowerer::call_declared(const Expression& call) {
  std::map<std::size_t, std::pair<Name, std::vector<std::string>>> candidates;
  for (const analysis::Symbols::Function& function : lowerer_.symbols().functions()) {
    if (!has_iri(function.name, call.text) || !function.is_visible_in(lowerer_.module())) continue;
    auto& [name, parameters] = candidates[function.syntax->parameters.size()];
    name = function.name;
    for (const ast::Binding& parameter : function.syntax->parameters)
      parameters.push_back(parameter.name.local + '?');
  }
  for (const auto& [arity, candidate] : candidates) {
    const std::vector<std::string>& parameters = candidate.second;
    const bool fits =
        std::all_of(call.operands.begin(), call.operands.end(), [&](const Expression& each) {
          return std::count(parameters.begin(), parameters.end(),
                            fmt::format("{}?", local_name(each.parameter))) != 0;
        });
    if (fits || arity == candidates.rbegin()->first)
      return lowering::lower_call(candidate.first, arguments(call, parameters), span_, lowerer_);
  }
  return std::nullopt;
}

ir::Expr TermLowerer::call_standard(const Expression& call) {
  const std::string name = function_name(call);
  const std::span<const StandardFunction> all = standard_functions();
  const auto function = std::find_if(
      all.begin(), all.end(), [&](const StandardFunction& each) { return each.name == name; });
  if (function == all.end()) {
    std::vector<std::string> known(direct_functions.begin(), direct_functions.end());
    for (const StandardFunction& each : all) known.emplace_back(each.name);
    const std::string nearest = suggest(name, known);
    throw Error("", "unknown function {}", name)
        .hint(nearest.empty() ? "declare it in an XQuery module, and name that with --functions"
                              : nearest);
  }
  check_result(call);
  const std::vector<std::string_view> parameters = split_at_space(function->parameters);
  std::vector<ir::Expr> given = arguments(call, {parameters.begin(), parameters.end()});
  const analysis::Scope::Block block(lowerer_.scope());
  ir::Plan plan;
  for (std::size_t i = 0; i < given.size(); ++i) {
    const std::string variable(1, static_cast<char>('a' + i));
    ir::Expr value = lowerer_.call("op:strings", span_, std::move(given[i]));
    lowerer_.scope().declare(
        {Name({}, variable), lowerer_.add_let(plan, variable, std::move(value))});
  }
  ir::Expr result =
      lowerer_.lower_body(own_.unit().parse_xpath(fmt::format("{} in {}", name, rule_name(map_)),
                                                  std::string(function->body)),
                          lowering::FocusVariables::Kind::absent);
  if (!function->finish.empty()) {
    const ir::Variable item = lowerer_.add_for(plan, "item", std::move(result));
    result = lowerer_.call(function->finish, span_, lowering::read(span_, item));
  }
  return lowering::loop(span_, std::move(plan), std::move(result));
}

std::vector<ir::Expr> TermLowerer::arguments(const Expression& call,
                                             const std::vector<std::string>& parameters) {
  std::vector<std::string> spellings;
  std::vector<std::size_t> owners;
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    for (std::string& spelling : spellings_of(parameters[i]))
      spellings.push_back(std::move(spelling));
    owners.resize(spellings.size(), i);
  }
  std::vector<std::vector<ir::Expr>> given(parameters.size());
  for (const Expression& operand : call.operands) {
    const std::string_view name = local_name(operand.parameter);
    const auto found = std::find(spellings.begin(), spellings.end(), name);
    if (found == spellings.end()) {
      throw Error("", "{} has no parameter <{}>", function_name(call), operand.parameter)
          .hint(hint_at(name, spellings, "parameters"));
    }
    given[owners[static_cast<std::size_t>(found - spellings.begin())]].push_back(values(operand));
  }
  std::vector<ir::Expr> arguments;
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    if (given[i].empty() && !parameters[i].ends_with('?')) {
      throw Error("", "{} needs an argument for {}", function_name(call),
                  spellings_of(parameters[i]).front());
    }
    arguments.push_back(lowering::concat(span_, std::move(given[i])));
  }
  return arguments;
}

}  // namespace xsparql::mappings
