#include "runtime/model/uri.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>

#include "runtime/model/byte_set.hpp"
#include "runtime/model/characters.hpp"

namespace xsparql {
namespace {

// Each part keeps its delimiter, so that an empty part differs from a missing one.
struct UriParts {
  std::string_view scheme;     // "http:"
  std::string_view authority;  // "//host"
  std::string_view path;
  std::string_view query;     // "?q"
  std::string_view fragment;  // "#f"

  explicit UriParts(std::string_view rest) {
    const auto take = [&](std::size_t size) {
      const std::string_view part = rest.substr(0, size);
      rest.remove_prefix(part.size());
      return part;
    };
    if (has_scheme(rest)) scheme = take(rest.find(':') + 1);
    if (rest.starts_with("//")) authority = take(rest.find_first_of("/?#", 2));
    path = take(rest.find_first_of("?#"));
    query = take(rest.find('#'));
    fragment = rest;
  }
};

std::string remove_dot_segments(std::string_view path) {
  std::string result;
  const auto drop_last = [&] {
    const std::size_t slash = result.rfind('/');
    result.erase(slash == std::string::npos ? 0 : slash);
  };
  while (!path.empty() && path != "." && path != "..") {
    if (path.starts_with("../") || path.starts_with("./")) {
      path.remove_prefix(path.find('/') + 1);
    } else if (path.starts_with("/./") || path == "/.") {
      path = path.size() == 2 ? "/" : path.substr(2);
    } else if (path.starts_with("/../") || path == "/..") {
      path = path.size() == 3 ? "/" : path.substr(3);
      drop_last();
    } else {
      const std::string_view segment = path.substr(0, path.find('/', 1));
      result += segment;
      path.remove_prefix(segment.size());
    }
  }
  return result;
}

std::string merge_paths(const UriParts& base, std::string_view path) {
  if (!base.authority.empty() && base.path.empty()) return std::string("/").append(path);
  return std::string(base.path.substr(0, base.path.rfind('/') + 1)).append(path);
}

constexpr ByteSet forbidden_in_iri = ByteSet(" <>\"{}|^`\\").with_controls();

bool is_allowed_in_iri(unsigned char c) { return !forbidden_in_iri.has(static_cast<char>(c)); }

bool is_allowed_in_path(unsigned char c) {
  return is_allowed_in_iri(c) && c != '%' && c != '?' && c != '#' && c != '[' && c != ']';
}

}  // namespace

bool has_scheme(std::string_view reference) {
  static constexpr ByteSet letters = ByteSet("").with_range('A', 'Z').with_range('a', 'z');
  static constexpr ByteSet in_scheme =
      ByteSet("+-.").with_range('0', '9').with_range('A', 'Z').with_range('a', 'z');
  const std::size_t end = in_scheme.skip(reference);
  return end < reference.size() && reference[end] == ':' && letters.has(reference[0]);
}

std::string resolve_uri(std::string_view reference, std::string_view base) {
  if (base.empty()) return std::string(reference);
  UriParts target(reference);
  const UriParts from(base);
  std::string path(target.path);
  if (target.scheme.empty()) {
    target.scheme = from.scheme;
    if (target.authority.empty()) {
      target.authority = from.authority;
      if (path.empty()) {
        path = from.path;
        if (target.query.empty()) target.query = from.query;
      } else if (path.front() != '/') {
        path = merge_paths(from, path);
      }
    }
  }
  if (!target.path.empty()) path = remove_dot_segments(path);
  std::string result(target.scheme);
  return result.append(target.authority).append(path).append(target.query).append(target.fragment);
}

bool is_absolute_iri(std::string_view text) {
  return has_scheme(text) && !forbidden_in_iri.has_any(text);
}

std::string escape_iri(std::string_view text) { return percent_encode(text, is_allowed_in_iri); }

std::string percent_encode(std::string_view text, bool (*keep)(unsigned char)) {
  constexpr std::string_view digits = "0123456789ABCDEF";
  std::string encoded;
  encoded.reserve(text.size());
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (keep(byte)) {
      encoded += c;
    } else {
      encoded += {'%', digits[byte / 16], digits[byte % 16]};
    }
  }
  return encoded;
}

std::string percent_decode(std::string_view text) {
  std::string decoded;
  for (std::size_t at = 0; at < text.size(); ++at) {
    unsigned char byte = 0;
    const char* digits = text.data() + at + 1;
    if (text[at] == '%' && at + 2 < text.size() &&
        std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2) {
      decoded += static_cast<char>(byte);
      at += 2;
    } else {
      decoded += text[at];
    }
  }
  return decoded;
}

bool has_stray_percent(std::string_view text) {
  const auto is_hex = [&](std::size_t at) {
    return at < text.size() && std::isxdigit(static_cast<unsigned char>(text[at])) != 0;
  };
  for (std::size_t at = 0; (at = text.find('%', at)) != std::string_view::npos; ++at) {
    if (!is_hex(at + 1) || !is_hex(at + 2)) return true;
  }
  return false;
}

std::string path_to_uri(std::string_view path) {
  return "file://" + percent_encode(path, is_allowed_in_path);
}

std::optional<std::string> uri_to_path(std::string_view uri) {
  const UriParts parts(uri);
  const bool is_local = parts.authority.size() <= 2 || parts.authority == "//localhost";
  if (!equal_ignoring_ascii_case(parts.scheme, "file:") || !is_local) return std::nullopt;
  return percent_decode(parts.path);
}

}  // namespace xsparql
