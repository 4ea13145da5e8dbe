#pragma once

#include <string_view>

namespace xsparql::xml {

// What to do about a message of Xerces, or "".
std::string_view hint_for_fault(std::string_view message, std::string_view file_extension);

}  // namespace xsparql::xml
