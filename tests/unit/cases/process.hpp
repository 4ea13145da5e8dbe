#pragma once

#include <string>
#include <vector>

namespace xsparql::testing {

struct Outcome {
  int status = 0;  // 128 and more if a signal ended it.
  std::string output;
  std::string errors;
};

// Runs a command to its end in a folder, with a text as its standard input.
Outcome run_command(const std::vector<std::string>& command, const std::string& folder,
                    const std::string& input = {});

}  // namespace xsparql::testing
