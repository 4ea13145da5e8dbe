#include "adapters/io/addresses.hpp"

#include <filesystem>

#include "runtime/model/characters.hpp"
#include "runtime/model/secrets.hpp"
#include "runtime/model/utf8.hpp"

namespace xsparql::io {
namespace {

std::string without_secret_parameters(std::string_view uri) {
  std::string shown(uri.substr(0, uri.find('?')));
  for (uri.remove_prefix(shown.size()); !uri.empty();) {
    const std::string_view parameter = uri.substr(0, uri.find('&', 1));
    const std::string_view name = parameter.substr(0, parameter.find('='));
    shown += is_secret_parameter(name) ? std::string(name) + "=***" : std::string(parameter);
    uri.remove_prefix(parameter.size());
  }
  return shown;
}

std::string extension_of_path(std::string_view path) {
  std::string name = ascii_lower(path.substr(path.rfind('/') + 1));
  if (name.ends_with(".gz") || name.ends_with(".zst")) name.erase(name.rfind('.'));
  const std::size_t dot = name.rfind('.');
  return dot == std::string::npos ? "" : name.substr(dot + 1);
}

}  // namespace

bool is_http(std::string_view uri) {
  return equal_ignoring_ascii_case(uri.substr(0, 5), "http:") ||
         equal_ignoring_ascii_case(uri.substr(0, 6), "https:");
}

std::string_view without_fragment(std::string_view uri) { return uri.substr(0, uri.find('#')); }

std::string without_password(std::string_view uri) {
  const std::size_t slashes = uri.find("://");
  if (slashes == std::string_view::npos) return std::string(uri);
  const std::size_t start = slashes + 3;
  std::string_view authority = uri.substr(start, uri.find_first_of("/?#", start) - start);
  const std::size_t colon = authority.find(':');
  // What is no port must be a password that a stray `/`, `?` or `#` has cut short.
  if (colon != std::string_view::npos && authority.find_first_of("@[") == std::string_view::npos &&
      authority.find_first_not_of("0123456789", colon + 1) != std::string_view::npos) {
    authority = uri.substr(start);
  }
  const std::size_t at_sign = authority.rfind('@');
  if (at_sign == std::string_view::npos || colon > at_sign) return std::string(uri);
  return std::string(uri.substr(0, start + colon)).append(uri.substr(start + at_sign));
}

std::string display_address(std::string_view uri) {
  constexpr std::size_t longest = 200;
  std::string shown = without_secret_parameters(without_password(uri));
  const std::size_t cut = utf8::offset(shown, longest);
  return cut < shown.size() ? shown.substr(0, cut) + "..." : shown;
}

std::string display_path(const std::string& path) {
  std::error_code ignored;
  const std::string folder = std::filesystem::current_path(ignored).string() + '/';
  const bool is_inside =
      folder.size() > 1 && path.size() > folder.size() && path.starts_with(folder);
  return is_inside ? path.substr(folder.size()) : path;
}

std::string extension_of(std::string_view uri) {
  return extension_of_path(uri.substr(0, uri.find_first_of("?#")));
}

std::string extension_of_name(std::string_view name) {
  return is_http(name) ? extension_of(name) : extension_of_path(name);
}

std::string absolute_path(std::string_view path) {
  std::error_code ignored;
  return std::filesystem::absolute(path.empty() ? "." : path, ignored).lexically_normal();
}

}  // namespace xsparql::io
