#pragma once

#include <initializer_list>

#include "runtime/functions/documents/option_map.hpp"
#include "runtime/functions/json/json_parser.hpp"
#include "runtime/functions/library.hpp"

// What the functions that read JSON share.
namespace xsparql {

enum class DuplicateKeys : std::uint8_t { reject, use_first, use_last, retain };

// From the options liberal, escape and fallback. The call must outlive the result.
JsonReading json_reading(const Call& call, const OptionMap& options);
// From the option duplicates. The first of those allowed is the default.
DuplicateKeys duplicate_keys(const OptionMap& options,
                             std::initializer_list<DuplicateKeys> allowed);

// Parses the JSON at an address, and returns the URI that it came from.
std::string parse_json_resource(const Call& call, std::string_view reference, JsonHandler& handler,
                                JsonReading reading = {});

}  // namespace xsparql
