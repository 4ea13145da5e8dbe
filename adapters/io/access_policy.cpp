#include "adapters/io/access_policy.hpp"

#include <filesystem>

#include "adapters/io/addresses.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/uri.hpp"

namespace xsparql::io {
namespace {

std::string mapped_path(const std::string& start, std::string_view encoded_rest) {
  if (encoded_rest.empty()) return start;
  // No address climbs above the folder that it is mapped to.
  const std::string rest = absolute_path('/' + percent_decode(encoded_rest));
  std::error_code ignored;
  const bool is_folder = std::filesystem::is_directory(start, ignored);
  return absolute_path(start + (is_folder || encoded_rest[0] == '/' ? rest : rest.substr(1)));
}

}  // namespace

void AccessPolicy::map(std::string_view prefix, std::string_view replacement) {
  Target target;
  if (is_http(replacement)) {
    target.url = replacement;
  } else {
    target.path = absolute_path(uri_to_path(replacement).value_or(std::string(replacement)));
  }
  mappings_.push_back({std::string(prefix), std::move(target)});
}

void AccessPolicy::confine(std::string_view folder) {
  std::error_code fault;
  const std::filesystem::path real = std::filesystem::canonical(folder, fault);
  if (fault || !std::filesystem::is_directory(real, fault)) {
    throw Error("", "the sandbox {} is not a folder", folder);
  }
  sandbox_ = real / "";
}

std::optional<AccessPolicy::Target> AccessPolicy::route(std::string_view uri) const {
  uri = without_fragment(uri);
  const Mapping* best = nullptr;
  for (const Mapping& mapping : mappings_) {
    if (!uri.starts_with(without_fragment(mapping.prefix))) continue;
    if (best == nullptr || mapping.prefix.size() >= best->prefix.size()) best = &mapping;
  }
  if (best != nullptr) {
    const std::string_view rest = uri.substr(without_fragment(best->prefix).size());
    if (best->target.url.empty()) return Target{.path = mapped_path(best->target.path, rest)};
    return Target{.url = std::string(best->target.url).append(rest)};
  }
  if (is_http(uri)) return Target{.url = std::string(uri)};
  if (const auto path = uri_to_path(uri)) return Target{.path = absolute_path(*path)};
  return std::nullopt;
}

std::optional<std::string> AccessPolicy::path_in_sandbox(std::string_view path) const {
  if (is_closed_) return std::nullopt;
  // With `..` gone first, the part that does not exist cannot lead back to a link that does.
  std::error_code fault;
  std::string real = std::filesystem::weakly_canonical(absolute_path(path), fault);
  if (fault || !(real + '/').starts_with(sandbox_)) return std::nullopt;
  return real;
}

bool AccessPolicy::allows(std::string_view path) const {
  if (path.find('\0') != std::string_view::npos) return false;
  return !is_confined() || path_in_sandbox(path).has_value();
}

std::string AccessPolicy::checked_path(std::string_view path) const {
  if (path.find('\0') != std::string_view::npos) {
    throw Error("", "the name of a file cannot hold the character U+0000");
  }
  if (!is_confined()) return std::string(path);
  if (is_closed_) throw Error("", "the sandbox allows no file to be read");
  if (std::optional<std::string> real = path_in_sandbox(path)) return std::move(*real);
  throw Error("", "cannot read {}: it lies outside the sandbox {}", display_path(std::string(path)),
              sandbox_);
}

void AccessPolicy::check_request(std::string_view url, std::string_view hint) const {
  if (!is_confined()) return;
  throw Error("", "cannot read {}: the sandbox allows no request", display_address(url))
      .hint(std::string(is_closed_ ? "" : hint));
}

}  // namespace xsparql::io
