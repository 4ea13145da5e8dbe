#pragma once

#include "xsparql/options.hpp"

namespace xsparql::server {

// The few arguments of the command line that a page may give. None writes a file, leaves the
// sandbox, lifts a limit or adds to the server's credentials.
struct PageArguments {
  // Adds to the options. Throws a Failure for any other argument.
  PageArguments(const std::vector<std::string>& words, Options& options);

  std::string to;
  std::string context;
  NamedValues variables;
};

}  // namespace xsparql::server
