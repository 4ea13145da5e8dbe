#include <algorithm>
#include <array>

#include "compiler/mappings/rule_graph.hpp"
#include "compiler/mappings/term_maps.hpp"
#include "runtime/functions/mappings/mapping_support.hpp"
#include "runtime/model/characters.hpp"

namespace xsparql::mappings {
namespace {

// A function of GREL or of IDLab's library, defined in XPath.
struct StandardFunction {
  std::string_view name;
  // Local names. One that has had several spellings has them joined by `|`, and one that may be
  // left out ends in `?`. `value` stands for GREL's usual parameter.
  std::string_view parameters;
  // $a, $b and $c are the arguments, as sequences of strings.
  std::string_view body;
};

constexpr auto standard_functions = std::to_array<StandardFunction>({
    {"grel:toUpperCase", "value", "$a ! upper-case(.)"},
    {"grel:toLowerCase", "value", "$a ! lower-case(.)"},
    {"grel:string_toTitlecase", "value",
     "$a ! string-join(tokenize(., ' ') ! (upper-case(substring(., 1, 1)) || "
     "lower-case(substring(., 2))), ' ')"},
    {"grel:string_trim", "value", R"($a ! replace(., '^\s+|\s+$', ''))"},
    {"grel:string_toString", "p_any_e|value", "$a"},
    {"grel:string_length", "value", "$a ! string-length(.)"},
    {"grel:string_substring",
     "value p_int_i_from|param_int_i_from p_int_i_opt_to|param_int_i_opt_to?",
     "for $s in $a let $n := string-length($s), "
     "$at := ($b, $c) ! xs:integer(.) ! (if (. lt 0) then . + $n else .) where $at[1] le $n "
     "return substring($s, $at[1] + 1, ($at[2], $n)[1] - $at[1])"},
    {"grel:string_replace", "value p_string_find|param_find p_string_replace|param_replace",
     "for $s in $a, $r in $c return if ($b) then replace($s, $b, $r, 'q') else $s"},
    {"grel:string_split", "value p_string_sep|param_string_sep", "$a ! tokenize(., $b, 'q')"},
    {"grel:string_chomp", "value p_string_sep|param_string_sep",
     "$a ! (if (ends-with(., $b)) then substring(., 1, string-length(.) - string-length($b)) else "
     ".)"},
    {"grel:string_contains", "value string_sub|param_string_sub", "$a ! contains(., $b)"},
    {"grel:string_startsWith", "value string_sub|param_string_sub", "$a ! starts-with(., $b)"},
    {"grel:string_endsWith", "value string_sub|param_string_sub", "$a ! ends-with(., $b)"},
    {"grel:string_indexOf", "value string_sub|param_string_sub",
     "$a ! (if (contains(., $b)) then string-length(substring-before(., $b)) else -1)"},
    {"grel:escape", "value modeParameter|modeParam",
     "$a ! (switch (lower-case($b)) case 'url' return encode-for-uri(.) "
     "case 'html' case 'xml' return replace(., '&amp;', '&amp;amp;') => replace('<', '&amp;lt;') "
     "=> replace('>', '&amp;gt;') => replace('\"', '&amp;quot;') "
     "default return error((), 'grel:escape knows the modes html, xml and url, but not ' || $b))"},
    {"grel:array_join", "p_array_a|param_a p_string_sep|param_string_sep?",
     "if (exists($a)) then string-join($a, string($b)) else ()"},
    {"grel:array_length", "p_array_a|param_a", "count($a)"},
    {"grel:array_get", "p_array_a|param_a param_int_i_from|p_int_i_from",
     "for $i in xs:integer($b) return $a[if ($i lt 0) then count($a) + $i + 1 else $i + 1]"},
    {"grel:boolean_not", "bool_b", "not($a = 'true')"},
    {"grel:controls_if", "bool_b any_true any_false?", "if ($a = 'true') then $b else $c"},
    {"idlab-fn:notEqual", "value valueParameter2|valueParam2", "$a != $b"},
    {"idlab-fn:isNull", "str|_str", "empty($a)"},
    {"idlab-fn:concat", "str|_str otherStr|_otherStr delimiter|_delimiter?",
     "for $x in $a, $y in $b return $x || $c || $y"},
    {"idlab-fn:listContainsElement", "list|_list str|_str", "$a = $b"},
    {"idlab-fn:stringContainsOtherString", "str|_str otherStr|_otherStr delimiter|_delimiter",
     "$a ! tokenize(., $c, 'q') = $b"},
    {"idlab-fn:decide", "str|_str expectedStr|_expectedStr result|_result", "$c[$a = $b]"},
    {"idlab-fn:inRange", "p_test p_from? p_to?",
     "$a ! (number(.) ge number(($b, '-INF')[1]) and number(.) lt number(($c, 'INF')[1]))"},
});

// These are lowered directly, to be lazy and to let the optimizer see a join.
constexpr auto direct_functions = std::to_array<std::string_view>(
    {"idlab-fn:equal", "idlab-fn:trueCondition", "grel:boolean_and", "grel:boolean_or"});

// Each function has one result, so it is only the spelling that can be wrong.
void check_result(const Expression& call) {
  const std::vector<std::string> known{"stringOut",     "stringOutput",  "_stringOut",
                                       "output_string", "output_number", "output_decimal",
                                       "output_bool",   "_boolOut",      "boolOut",
                                       "output_array",  "output_any",    "o_string"};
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
  if (std::optional<ir::Expr> declared = call_declared(call)) return std::move(*declared);
  const std::string name = function_name(call);
  if (name == "idlab-fn:equal") throw Error("", "{} takes two arguments", name);
  if (name == "idlab-fn:trueCondition") {
    std::vector<ir::Expr> given = arguments(call, {"strBoolean|_strBoolean", "str|_str"});
    return lowering::conditional(lowerer_.call("op:is-true", span_, std::move(given[0])),
                                 std::move(given[1]), lowering::nothing(span_));
  }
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
  const auto* function =
      std::find_if(standard_functions.begin(), standard_functions.end(),
                   [&](const StandardFunction& each) { return each.name == name; });
  if (function == standard_functions.end()) {
    std::vector<std::string> known(direct_functions.begin(), direct_functions.end());
    for (const StandardFunction& each : standard_functions) known.emplace_back(each.name);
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
  const ast::Expr body = own_.unit().parse_xpath(name, std::string(function->body));
  return lowering::loop(span_, std::move(plan),
                        lowerer_.lower_body(body, lowering::FocusVariables::Kind::absent));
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
