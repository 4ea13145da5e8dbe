#pragma once

#include "runtime/model/map.hpp"

namespace xsparql {

class Context;

// For a key that `?` has not found. In a CSV record, that is most likely a slip.
void warn_if_column_is_missing(const Map& map, const Item& key, const Context& context);

}  // namespace xsparql
