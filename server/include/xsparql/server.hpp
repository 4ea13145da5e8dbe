#pragma once

#include <cstdint>
#include <iosfwd>

#include "xsparql/options.hpp"

namespace xsparql::server {

constexpr std::uint16_t default_port = 7070;

struct Settings {
  std::uint16_t port = default_port;  // With 0, the system picks one.
  // `data` and `named` are loaded once, and `sandbox` is the folder that is served.
  Options options;
  // For each request. `cancelled` must be set: it ends the server.
  RunOptions limits;
};

// Loads the data, writes the addresses to `out`, and answers requests until it is cancelled.
// Throws a Failure if it cannot start.
void serve(Settings settings, std::ostream& out);

}  // namespace xsparql::server
