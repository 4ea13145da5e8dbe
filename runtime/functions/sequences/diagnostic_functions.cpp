#include "runtime/functions/binding.hpp"
#include "runtime/functions/families.hpp"
#include "runtime/functions/raised_error.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/vocabulary.hpp"
#include "runtime/sources/context.hpp"
#include "runtime/sources/serialization.hpp"
#include "runtime/sources/xml_syntax.hpp"

namespace xsparql {
namespace {

// No value is an xs:error, so this result fits wherever the call stands.
One<Type::error> fn_error(Trailing<std::optional<Name>> code,
                          Trailing<std::string_view> description, Trailing<Sequence> value) {
  const Name name = code && *code ? **code : Name(vocabulary::err, "FOER0000", "err");
  const std::string text =
      name.uri() == vocabulary::err ? std::string(name.local()) : name.display();
  throw RaisedError(Error(text, "{}", description.value_or("the program called fn:error")), name,
                    std::move(value).value_or(Sequence()));
}

// As the adaptive method writes it. Logging must not fail a run, so the fallback is a description.
std::string traced_structure(const Services& services, const Item& item) {
  if (services.xml == nullptr) return describe(item);
  Serialization parameters;
  parameters.method = Serialization::Method::adaptive;
  try {
    return services.xml->serialize({&item, 1}, parameters);
  } catch (const FatalError&) {
    throw;
  } catch (const Error&) {
    return describe(item);
  }
}

std::string traced_items(const Services& services, const Sequence& items) {
  std::string text;
  for (const Item& item : items) {
    if (&item != items.begin()) text += ", ";
    const bool is_structure = is_among(item.type(), Type::node, Type::array);
    text += is_structure ? traced_structure(services, item) : string_of(item);
  }
  return items.is_single() ? text : "(" + text + ")";
}

Sequence fn_trace(const Call& call, Sequence items, Trailing<std::string_view> label) {
  const Services& services = call.context.services();
  if (!services.log) return items;
  std::string line(label.value_or(""));
  if (!line.empty() && !line.ends_with(' ')) line += line.ends_with(':') ? " " : ": ";
  services.log(line + traced_items(services, items) + "\n");
  return items;
}

}  // namespace

void add_diagnostic_functions(FunctionLibrary& library) {
  library.add<fn_error>({"fn:error", "Raises an error, with a code, a message and a value."});
  library.add<fn_trace>({.name = "fn:trace",
                         .summary = "Logs a value under a label, and returns it.",
                         .effects = Effects::fresh});
}

}  // namespace xsparql
