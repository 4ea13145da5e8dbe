#include "adapters/sql/postgresql/postgresql_url.hpp"

#include <cstdlib>

#include "adapters/sql/database_url.hpp"
#include "adapters/sql/driver.hpp"
#include "adapters/sql/values/lexical.hpp"

namespace xsparql::sql {
namespace {

bool is_escaped_properly(std::string_view password, std::string_view reserved) {
  for (std::size_t at = 0; (at = password.find('%', at)) != std::string_view::npos; ++at) {
    std::string byte;
    append_bytes_of_hex(byte, password.substr(at + 1, 2));
    if (byte.empty() || byte.front() == '\0') return false;
  }
  return password.find_first_of(reserved) == std::string_view::npos;
}

}  // namespace

std::string libpq_url(const std::string& url) {
  if (!url.substr(url.find(':')).starts_with("://")) {
    throw Error("", "the URL of a PostgreSQL database must start with postgresql://");
  }
  std::size_t host_start = 0;
  for (const std::string_view password : find_passwords(url)) {
    const auto start = static_cast<std::size_t>(password.data() - url.data());
    const bool is_before_host = url[start - 1] == ':';
    if (is_before_host) host_start = start + password.size();
    if (is_escaped_properly(password, is_before_host ? "@/" : "&=")) continue;
    throw Error("", "the password in {} is not percent-encoded", redact_url(url))
        .hint("write @ as %40, / as %2F, & as %26, = as %3D and % as %25, or set PGPASSWORD");
  }
  // Of two settings with one name, libpq takes the later.
  // By the system's own settings, a server that has vanished is noticed only after two hours.
  std::string defaults =
      "?fallback_application_name=xsparql&keepalives_idle=60&keepalives_interval=10&keepalives_"
      "count=6";
  if (std::getenv("PGCONNECT_TIMEOUT") == nullptr) {
    defaults += fmt::format("&connect_timeout={}", connect_timeout_seconds);
  }
  const std::size_t colon = url.find(':');
  const std::size_t query = std::min(url.find('?', host_start), url.size());
  const std::string settings = query + 1 < url.size() ? '&' + url.substr(query + 1) : "";
  return "postgresql" + url.substr(colon, query - colon) + defaults + settings;
}

}  // namespace xsparql::sql
