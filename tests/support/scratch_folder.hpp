#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace xsparql::testing {

// A new, empty folder that is removed with this object. Names are paths relative to it.
class ScratchFolder {
 public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  // Absolute, and free of links.
  const std::string& path() const { return path_; }
  std::string path(std::string_view name) const;
  // A file: URI. With no name it is the folder's, and ends in a slash.
  std::string uri(std::string_view name = {}) const;

  // Makes the folders on the way, and returns the file's path.
  std::string write(std::string_view name, std::string_view bytes) const;
  std::string read(std::string_view name) const;
  bool has(std::string_view name) const;
  // Of all that lies directly in it, sorted.
  std::vector<std::string> names() const;

 private:
  std::string path_;
};

// Throws if the file cannot be read.
std::string read_file(const std::string& path);

}  // namespace xsparql::testing
