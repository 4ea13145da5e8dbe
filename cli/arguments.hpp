#pragma once

#include <cstdint>
#include <optional>
#include <variant>

#include "xsparql/front_end.hpp"
#include "xsparql/options.hpp"

namespace xsparql::cli {

enum class Command : std::uint8_t { run, check, explain, convert, print_mapping, serve };

constexpr int exit_success = 0;
constexpr int exit_failure = 1;
constexpr int exit_usage = 2;

struct Invocation {
  Command command = Command::run;
  std::vector<std::string> files;
  std::optional<std::string> text;  // Of -e.
  std::optional<std::uint16_t> port;
  Options options;
  RunOptions run;
  JavaDatabase java_database;
  bool asks_for_password = false;
};

// Gives the exit status instead if it has printed the help, the version or a usage error.
std::variant<Invocation, int> parse_arguments(std::vector<std::string> arguments);

}  // namespace xsparql::cli
