#include "adapters/io/http_options.hpp"

#include <cstdlib>

#include "runtime/model/error.hpp"

namespace xsparql::io {
namespace {

std::string environment_text(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

}  // namespace

HttpOptions HttpOptions::from_environment() {
  HttpOptions options{.netrc_file = environment_text("NETRC")};
  const std::string home = environment_text("HOME");
  if (options.netrc_file.empty() && !home.empty()) options.netrc_file = home + "/.netrc";

  HttpCredential credential{.host = environment_text("XSPARQL_HTTP_HOST"),
                            .user = environment_text("XSPARQL_HTTP_USER"),
                            .password = environment_text("XSPARQL_HTTP_PASSWORD"),
                            .token = environment_text("XSPARQL_HTTP_TOKEN")};
  if (credential.user.empty() && credential.token.empty()) return options;
  if (credential.host.empty()) {
    throw Error("", "the environment has HTTP credentials, but does not say whom they are for")
        .hint("set XSPARQL_HTTP_HOST to the server's name");
  }
  options.credentials.push_back(std::move(credential));
  return options;
}

}  // namespace xsparql::io
