#pragma once

#include <memory>
#include <string_view>

#include "runtime/model/collation.hpp"

namespace xsparql {

// The Unicode Collation Algorithm, with parameters such as "lang=de;strength=primary". Those that
// are not understood are ignored, unless one is `fallback=no`: then the result is null.
std::unique_ptr<Collation> open_uca_collation(std::string_view parameters);

}  // namespace xsparql
