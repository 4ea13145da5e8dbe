#include "runtime/functions/json/json_options.hpp"

#include <array>

#include "runtime/functions/documents/text_resource.hpp"
#include "runtime/functions/sequences/callback.hpp"
#include "runtime/sources/media_types.hpp"

namespace xsparql {

JsonReading json_reading(const Call& call, const OptionMap& options) {
  // Only its type matters: a processor need not accept more than JSON when it is set.
  options.flag("liberal");
  JsonReading reading{.keeps_escapes = options.flag("escape").value_or(false)};
  static const SequenceType fallback_type = binding::Convert<Callback<String(String)>>::type();
  const std::optional<Sequence> fallback = options.get("fallback", fallback_type);
  if (!fallback) return reading;
  if (reading.keeps_escapes) {
    throw Error("FOJS0005", R"(the options "escape" and "fallback" exclude each other)");
  }
  reading.fallback = [&call, function = fallback->first()](std::string_view escape) {
    return std::string(call_back(call, function, Item::string(escape)).first().text());
  };
  return reading;
}

DuplicateKeys duplicate_keys(const OptionMap& options,
                             std::initializer_list<DuplicateKeys> allowed) {
  constexpr std::array<std::string_view, 4> names{"reject", "use-first", "use-last", "retain"};
  const std::optional<std::string> given = options.text("duplicates");
  if (!given) return *allowed.begin();
  std::string choices;
  for (const DuplicateKeys choice : allowed) {
    const std::string_view name = names[static_cast<std::size_t>(choice)];
    if (name == *given) return choice;
    choices += fmt::format("{}\"{}\"", choices.empty() ? "" : ", ", name);
  }
  throw Error("FOJS0005", "the option \"duplicates\" must be one of {}, but is {}", choices,
              excerpt(*given));
}

std::string parse_json_resource(const Call& call, std::string_view reference, JsonHandler& handler,
                                JsonReading reading) {
  TextResource source(call, reference, data_decoding(call.context), accepted::json);
  reading.source = source.origin().name;
  parse_json(source.read_all(), handler, reading);
  return source.origin().uri;
}

}  // namespace xsparql
