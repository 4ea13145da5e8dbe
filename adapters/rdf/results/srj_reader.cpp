#include <simdjson.h>

#include "adapters/rdf/results/result_builder.hpp"
#include "runtime/sources/context.hpp"
#include "runtime/sources/text_decoding.hpp"

namespace xsparql::rdf {
namespace {

using JsonArray = simdjson::dom::array;
using JsonObject = simdjson::dom::object;

template <class T>
T json_as(simdjson::dom::element value, std::string_view role) {
  T typed{};
  if (value.get(typed) == simdjson::SUCCESS) return typed;
  throw Error("", "{} has the wrong JSON type for SPARQL results", excerpt(role));
}

template <class T>
std::optional<T> json_member(JsonObject object, std::string_view key) {
  simdjson::dom::element value;
  if (object.at_key(key).get(value) != simdjson::SUCCESS || value.is_null()) return std::nullopt;
  return json_as<T>(value, key);
}

void read_json_solution(JsonObject solution, ResultBuilder& result) {
  result.start_row();
  for (const auto [variable, binding] : solution) {
    const auto term = json_as<JsonObject>(binding, variable);
    const auto part = [&](std::string_view key) {
      return json_member<std::string_view>(term, key);
    };
    const std::optional<std::string_view> value = part("value");
    if (!value) throw Error("", "a binding of ?{} has no value", variable);
    result.bind(variable,
                TermDescription{part("type").value_or(""), *value, part("xml:lang").value_or(""),
                                part("datatype").value_or("")});
  }
}

}  // namespace

void read_srj(Input& input, ResultBuilder& result, Context& context) {
  const std::string text = read_text(input);
  simdjson::dom::parser parser;
  simdjson::dom::element root;
  if (const simdjson::error_code code = parser.parse(text).get(root); code != simdjson::SUCCESS) {
    throw Error("", "this is not valid JSON: {}", simdjson::error_message(code));
  }
  const auto document = json_as<JsonObject>(root, "the document");
  if (const auto answer = json_member<bool>(document, "boolean")) result.set_boolean(*answer);

  const auto head = json_member<JsonObject>(document, "head");
  if (const auto variables = head ? json_member<JsonArray>(*head, "vars") : std::nullopt) {
    for (const auto name : *variables) result.declare(json_as<std::string_view>(name, "vars"));
  }
  const auto results = json_member<JsonObject>(document, "results");
  const auto solutions = results ? json_member<JsonArray>(*results, "bindings") : std::nullopt;
  if (!solutions) return;
  result.start_solutions();
  for (const auto solution : *solutions) {
    context.check_interrupt();
    read_json_solution(json_as<JsonObject>(solution, "bindings"), result);
  }
}

}  // namespace xsparql::rdf
