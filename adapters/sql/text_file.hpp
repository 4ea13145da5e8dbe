#pragma once

#include <string>

namespace xsparql::sql {

// A file in UTF-8, UTF-16 or Windows-1252, as UTF-8 with "\n" as line end. Errors give it the name.
std::string read_text_file(const std::string& path, const std::string& name);

}  // namespace xsparql::sql
