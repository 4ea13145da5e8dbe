#pragma once

#include <string>
#include <string_view>

namespace xsparql {

// Any text that is to be shown, with a star for each character of the passwords and keys in its
// addresses, connection strings and mapping credentials. So columns stay where they are.
std::string without_secrets(std::string_view text);

// Whether a parameter of an address is likely to hold one.
bool is_secret_parameter(std::string_view name);

}  // namespace xsparql
