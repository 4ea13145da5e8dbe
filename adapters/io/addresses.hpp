#pragma once

#include <string>
#include <string_view>

namespace xsparql::io {

// Whether its scheme is http or https.
bool is_http(std::string_view uri);
std::string_view without_fragment(std::string_view uri);
std::string without_password(std::string_view uri);

// For messages: no password, no value of a parameter that looks secret, and not too long.
std::string display_address(std::string_view uri);
// For messages: relative to the working directory, if it lies there.
std::string display_path(const std::string& path);

// Of a URI's path, as Input::Origin wants it.
std::string extension_of(std::string_view uri);
// The same of a file's path, in which `?` and `#` stand for themselves, or of an HTTP address.
std::string extension_of_name(std::string_view name);

// Against the working directory, and with no `.` or `..` left.
std::string absolute_path(std::string_view path);

}  // namespace xsparql::io
