#pragma once

#include <optional>
#include <span>
#include <string_view>

namespace xsparql::server {

// A file that is built into the program: the page, an example, or the module "transport".
struct CarriedFile {
  std::string_view path;  // From the project's root.
  std::string_view bytes;
};

std::span<const CarriedFile> carried_files();
std::optional<std::string_view> carried_file(std::string_view path);

}  // namespace xsparql::server
