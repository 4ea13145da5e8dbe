#pragma once

#include <string>
#include <vector>

namespace xsparql::cli {

// The Java XSPARQL takes its long options with one dash too, and `-?` for help. This spells them
// as we do, up to any `--`.
void respell_java_flags(std::vector<std::string>& arguments);

}  // namespace xsparql::cli
