#pragma once

#include <optional>
#include <string_view>

#include "runtime/functions/binding.hpp"
#include "runtime/model/collation.hpp"

namespace xsparql {

// The optional last parameter of the functions that compare strings.
using CollationUri = Trailing<std::string_view>;

// The collation that a call names, or the default one if it names none. Null is code point order.
// A relative URI resolves against the static base URI; an unknown one throws FOCH0002.
const Collation* collation_argument(const Call& call, std::optional<std::string_view> uri);

}  // namespace xsparql
