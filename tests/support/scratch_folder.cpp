#include "tests/support/scratch_folder.hpp"

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <system_error>

#include "runtime/model/uri.hpp"

namespace xsparql::testing {

ScratchFolder::ScratchFolder()
    : path_(std::filesystem::canonical(std::filesystem::temp_directory_path()) / "xsparql-XXXXXX") {
  if (mkdtemp(path_.data()) == nullptr) {
    throw std::system_error(errno, std::generic_category(), "cannot make " + path_);
  }
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::string ScratchFolder::path(std::string_view name) const { return (path_ + '/').append(name); }

std::string ScratchFolder::uri(std::string_view name) const { return path_to_uri(path(name)); }

std::string ScratchFolder::write(std::string_view name, std::string_view bytes) const {
  std::string target = path(name);
  std::filesystem::create_directories(std::filesystem::path(target).parent_path());
  std::ofstream file(target, std::ios::binary);
  if (!(file << bytes << std::flush)) throw std::runtime_error("cannot write " + target);
  return target;
}

std::string ScratchFolder::read(std::string_view name) const { return read_file(path(name)); }

bool ScratchFolder::has(std::string_view name) const { return std::filesystem::exists(path(name)); }

std::vector<std::string> ScratchFolder::names() const {
  std::vector<std::string> found;
  for (const auto& entry : std::filesystem::directory_iterator(path_))
    found.push_back(entry.path().filename());
  std::sort(found.begin(), found.end());
  return found;
}

std::string read_file(const std::string& path) {
  const std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot read " + path);
  std::ostringstream bytes;
  bytes << file.rdbuf();
  return std::move(bytes).str();
}

}  // namespace xsparql::testing
