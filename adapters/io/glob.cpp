#include "adapters/io/glob.hpp"

#include <fnmatch.h>

#include <algorithm>
#include <filesystem>

#include "adapters/io/addresses.hpp"
#include "runtime/model/error.hpp"

namespace xsparql::io {
namespace {

namespace fs = std::filesystem;

class GlobWalk {
 public:
  explicit GlobWalk(const AccessPolicy& policy) : policy_(policy) {}

  void visit(const fs::path& path, std::string_view pattern) {
    std::error_code ignored;
    if (pattern.empty()) {
      if (fs::is_regular_file(path, ignored)) files_.push_back(path);
      return;
    }
    if (!fs::is_directory(path, ignored)) return;
    const std::string name(pattern.substr(0, pattern.find('/')));
    const std::string_view rest = pattern.substr(std::min(name.size() + 1, pattern.size()));
    const bool is_any_depth = name == "**";
    if (is_any_depth) visit(path, rest.empty() ? "*" : rest);
    for (const fs::path& child : children(path, name)) {
      // Links to folders can form a cycle.
      if (!is_any_depth || !fs::is_symlink(child, ignored)) {
        visit(child, is_any_depth ? pattern : rest);
      }
    }
  }

  std::vector<std::string> take_files() {
    std::sort(files_.begin(), files_.end());
    files_.erase(std::unique(files_.begin(), files_.end()), files_.end());
    return std::move(files_);
  }

 private:
  std::vector<fs::path> children(const fs::path& folder, const std::string& pattern) const {
    std::vector<fs::path> found;
    std::error_code fault;
    for (fs::directory_iterator entry(policy_.checked_path(folder.native()), fault);
         !fault && entry != fs::directory_iterator(); entry.increment(fault)) {
      const fs::path name = entry->path().filename();
      if (fnmatch(pattern.c_str(), name.c_str(), FNM_PERIOD) == 0) found.push_back(folder / name);
    }
    if (fault) throw Error("", "cannot list {}: {}", display_path(folder), fault.message());
    return found;
  }

  const AccessPolicy& policy_;
  std::vector<std::string> files_;
};

}  // namespace

std::string fixed_part(const std::string& pattern) {
  constexpr std::string_view wildcards = "*?[";
  std::error_code ignored;
  for (std::size_t at = 0; (at = pattern.find_first_of(wildcards, at)) != std::string::npos;) {
    const std::size_t end = pattern.find('/', at);
    if (!fs::exists(pattern.substr(0, end), ignored)) {
      return pattern.substr(0, pattern.rfind('/', at) + 1);
    }
    at = end;
  }
  return pattern;
}

std::vector<std::string> matching_files(const std::string& pattern, const AccessPolicy& policy) {
  const std::string start = fixed_part(pattern);
  std::error_code fault;
  const fs::file_status status = fs::status(policy.checked_path(start), fault);
  if (fault) throw Error("", "cannot read {}: {}", display_path(start), fault.message());
  if (!fs::is_directory(status)) return {start};
  GlobWalk walk(policy);
  walk.visit(start, start == pattern ? "*" : std::string_view(pattern).substr(start.size()));
  return walk.take_files();
}

}  // namespace xsparql::io
