#pragma once

#include <string_view>

#include "compiler/syntax/program_text.hpp"

namespace xsparql::syntax {

// Refuses the few names, such as `if` and `text`, that XQuery lets no function have without a
// prefix.
void check_function_name(const ProgramText& text, std::string_view name);

}  // namespace xsparql::syntax
