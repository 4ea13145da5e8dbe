#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace xsparql::io {

// Where an address is read from, and whether it may be: --resolve and --sandbox.
class AccessPolicy {
 public:
  // A local file or folder, or else an HTTP address.
  struct Target {
    std::string path;
    std::string url;
  };

  // Addresses that start with the prefix are read from a path, a file: URI or an HTTP address
  // instead. The longest prefix wins.
  void map(std::string_view prefix, std::string_view replacement);
  // Allows no file outside the folder, and no request. Throws if there is no such folder.
  void confine(std::string_view folder);
  // Allows no file at all, and no request.
  void close() { is_closed_ = true; }
  bool is_confined() const { return is_closed_ || !sandbox_.empty(); }

  // Applies the maps alone. Nothing for a scheme that cannot be read.
  std::optional<Target> route(std::string_view uri) const;

  bool allows(std::string_view path) const;
  // The path to open, or an Error if the sandbox forbids it.
  std::string checked_path(std::string_view path) const;
  // Throws if the sandbox forbids requests. The hint is left out where no file is allowed either.
  void check_request(std::string_view url, std::string_view hint = "") const;

 private:
  struct Mapping {
    std::string prefix;
    Target target;
  };

  std::optional<std::string> path_in_sandbox(std::string_view path) const;

  std::vector<Mapping> mappings_;
  std::string sandbox_;  // Free of links, and ending in a slash.
  bool is_closed_ = false;
};

}  // namespace xsparql::io
