#pragma once

#include <string_view>

namespace xsparql {

// Lets a host give a collation a second URI, for the whole process. Throws FOCH0002 if `uri` names
// no collation.
void add_collation_alias(std::string_view alias, std::string_view uri);

}  // namespace xsparql
