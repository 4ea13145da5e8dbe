#pragma once

#include <chrono>
#include <cstdint>
#include <string>
#include <vector>

namespace xsparql::io {

struct HttpCredential {
  // The only place that it is sent to: `host`, `host:port`, or either behind `https://`.
  std::string host;
  std::string user;
  std::string password;
  std::string token;  // A bearer token, which goes before the user.
};

struct HttpOptions {
  std::chrono::milliseconds connect_timeout = std::chrono::seconds(30);
  // How long a server may stay silent.
  std::chrono::milliseconds stall_timeout = std::chrono::minutes(5);
  // The wait before the first retry, unless the server names one. It doubles each time.
  std::chrono::milliseconds retry_wait = std::chrono::milliseconds(500);
  // A server that asks for more patience than this has failed.
  std::chrono::milliseconds longest_retry_wait = std::chrono::minutes(1);
  int retries = 3;
  int redirects = 10;
  std::uint64_t largest_body = std::uint64_t{64} << 30U;

  std::vector<HttpCredential> credentials;
  std::string netrc_file;        // Empty for none.
  std::string authorities_file;  // The certificates to trust. Empty for the system's.

  // The defaults, as changed by the variables that docs/limits.md lists.
  static HttpOptions from_environment();
};

}  // namespace xsparql::io
