#include "adapters/io/http_options.hpp"

#include <charconv>
#include <cstdlib>
#include <optional>

#include "runtime/model/error.hpp"

namespace xsparql::io {
namespace {

std::string environment_text(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

std::optional<std::uint32_t> environment_count(const char* name, std::string_view unit) {
  const std::string text = environment_text(name);
  if (text.empty()) return std::nullopt;
  std::uint32_t count = 0;
  const char* const end = text.data() + text.size();
  if (std::from_chars(text.data(), end, count).ptr == end && count > 0) return count;
  throw Error("", "{} must be a positive whole number of {}, not {}", name, unit, excerpt(text));
}

}  // namespace

HttpOptions HttpOptions::from_environment() {
  HttpOptions options{.netrc_file = environment_text("NETRC")};
  const std::string home = environment_text("HOME");
  if (options.netrc_file.empty() && !home.empty()) options.netrc_file = home + "/.netrc";
  // The curl program reads these two, but its library does not.
  options.authorities_file = environment_text("CURL_CA_BUNDLE");
  if (options.authorities_file.empty())
    options.authorities_file = environment_text("SSL_CERT_FILE");
  if (const auto seconds = environment_count("XSPARQL_HTTP_TIMEOUT", "seconds")) {
    options.stall_timeout = std::chrono::seconds(*seconds);
    options.connect_timeout = std::min(options.connect_timeout, options.stall_timeout);
  }
  if (const auto mebibytes = environment_count("XSPARQL_HTTP_MAX_MIB", "MiB")) {
    options.largest_body = std::uint64_t{*mebibytes} << 20U;
  }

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
