#include "java_flags.hpp"

#include <algorithm>
#include <array>
#include <string_view>
#include <utility>

namespace xsparql::cli {

void respell_java_flags(std::vector<std::string>& arguments) {
  constexpr auto long_options = std::to_array<std::string_view>({"default-graph-uri",
                                                                 "named-graph-uri",
                                                                 "psql",
                                                                 "mysql",
                                                                 "sqlserver",
                                                                 "dbServer",
                                                                 "dbPort",
                                                                 "dbName",
                                                                 "dbInstance",
                                                                 "dbUser",
                                                                 "dbPass",
                                                                 "dbConfig",
                                                                 "r2rml",
                                                                 "dm",
                                                                 "rewrite-only",
                                                                 "help",
                                                                 "version",
                                                                 "verbose",
                                                                 "debug",
                                                                 "ast",
                                                                 "dot",
                                                                 "tdbdir"});
  bool is_program_text = false;
  for (std::string& argument : arguments) {
    if (std::exchange(is_program_text, argument == "-e")) continue;
    if (argument == "--") return;
    if (argument == "-?") argument = "--help";
    if (!argument.starts_with('-')) continue;
    const std::string name = argument.substr(1, argument.find('=') - 1);
    if (std::find(long_options.begin(), long_options.end(), name) != long_options.end())
      argument.insert(0, 1, '-');
  }
}

}  // namespace xsparql::cli
