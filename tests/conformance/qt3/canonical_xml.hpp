#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "runtime/sources/context.hpp"

namespace xsparql::qt3 {

enum class Prefixes : std::uint8_t { compare, ignore };

// A text that two XML fragments share just if they have the same canonical form.
std::string canonical_xml(std::string_view fragment, Prefixes prefixes, Context& context);

}  // namespace xsparql::qt3
