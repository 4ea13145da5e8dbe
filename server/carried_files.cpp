#include "carried_files.hpp"

namespace xsparql::server {

std::span<const CarriedFile> carried_files() {
  static constexpr CarriedFile files[] = {
#include "carried_files.inc"
  };
  return files;
}

std::optional<std::string_view> carried_file(std::string_view path) {
  for (const CarriedFile& file : carried_files()) {
    if (file.path == path) return file.bytes;
  }
  return std::nullopt;
}

}  // namespace xsparql::server
