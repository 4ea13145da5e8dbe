#include "adapters/sql/database_url.hpp"

#include <algorithm>

#include "runtime/model/characters.hpp"
#include "runtime/model/uri.hpp"

namespace xsparql::sql {
namespace {

constexpr std::size_t nowhere = std::string_view::npos;

// The first of the separators that has `name=` behind it.
std::size_t find_next_setting(std::string_view url, std::size_t from, char separator) {
  constexpr std::string_view name_characters =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_ ";
  for (std::size_t at = url.find(separator, from); at != nowhere;) {
    const std::size_t end = url.find_first_not_of(name_characters, at + 1);
    if (end == nowhere) break;
    if (end > at + 1 && url[end] == '=') return at;
    at = url.find(separator, end);
  }
  return url.size();
}

// Of scheme://user:password@host. Empty if there is none.
std::string_view password_before_host(std::string_view url) {
  const std::size_t slashes = url.find("://");
  if (slashes == nowhere || url.substr(0, slashes).find('=') != nowhere) return {};
  const std::string_view rest = url.substr(slashes + 3);
  const std::size_t limit = std::max(find_next_setting(rest, 0, '?'),
                                     std::min(rest.find_first_of("@/"), rest.size() - 1) + 1);
  const std::size_t at = rest.substr(0, limit).rfind('@');
  const std::size_t colon = rest.find(':');
  if (at == nowhere || colon > at) return {};
  return rest.substr(colon + 1, at - colon - 1);
}

// Where the value of a setting ends. In ODBC's braces, `}}` is a brace.
std::size_t end_of_setting(std::string_view url, std::size_t start, char separator) {
  std::size_t from = url.find_first_not_of(' ', start);
  if (from != nowhere && url[from] == '{') {
    from = url.find('}', from);
    while (from != nowhere && url.substr(from).starts_with("}}")) from = url.find('}', from + 2);
  }
  return find_next_setting(url, from, separator);
}

bool names_a_secret(std::string_view before_equals) {
  const std::string_view name = trim_space(before_equals);
  return name.ends_with("password") || name.ends_with("passwd") || name.ends_with("pwd") ||
         name.ends_with("secret") || name.ends_with("token");
}

}  // namespace

std::string url_scheme(std::string_view url) {
  return has_scheme(url) ? ascii_lower(url.substr(0, url.find(':'))) : "";
}

std::vector<std::string_view> find_passwords(std::string_view url) {
  std::vector<std::string_view> passwords;
  std::size_t from = 0;
  if (const std::string_view password = password_before_host(url); !password.empty()) {
    passwords.push_back(password);
    from = static_cast<std::size_t>(password.data() - url.data()) + password.size();
  }
  const std::string lower = ascii_lower(url);
  const char separator = url_scheme(url) == "odbc" ? ';' : '&';
  for (std::size_t at = url.find('=', from); at != nowhere; at = url.find('=', at + 1)) {
    if (!names_a_secret(std::string_view(lower).substr(0, at))) continue;
    const std::size_t end = end_of_setting(url, at + 1, separator);
    if (end > at + 1) passwords.push_back(url.substr(at + 1, end - at - 1));
    at = end - 1;
  }
  return passwords;
}

std::string redact_url(std::string_view url) {
  std::string redacted;
  const char* from = url.data();
  for (const std::string_view password : find_passwords(url)) {
    redacted.append(from, password.data()).append("***");
    from = password.data() + password.size();
  }
  return redacted.append(from, url.data() + url.size());
}

std::string without_passwords(std::string message, std::string_view url) {
  for (const std::string_view password : find_passwords(url)) {
    const std::string_view with_lead(password.data() - 1, password.size() + 1);
    for (std::size_t at = 0; (at = message.find(with_lead, at)) != nowhere; at += 4) {
      message.replace(at + 1, password.size(), "***");
    }
  }
  return message;
}

}  // namespace xsparql::sql
