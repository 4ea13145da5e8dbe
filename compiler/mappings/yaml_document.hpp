#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "runtime/model/source.hpp"

namespace YAML {
class Node;
}

namespace xsparql::mappings {

// A node of the document. Assigning to yaml-cpp's own would change the document.
class Yaml {
 public:
  Yaml() = default;
  explicit Yaml(const YAML::Node& node);

  explicit operator bool() const;
  bool is_text() const;
  bool is_list() const;
  bool is_map() const;
  std::uint32_t offset() const;

  // Zero-length if it is missing.
  std::string text() const;
  // The members of a list, or else the node alone.
  std::vector<Yaml> list() const;
  std::vector<std::pair<Yaml, Yaml>> entries() const;
  // The value of a key. Its spellings are separated by spaces.
  Yaml operator[](std::string_view spellings) const;
  // Throws if it has any other key.
  void allow(std::initializer_list<std::string_view> keys) const;

 private:
  int line() const;

  std::shared_ptr<const YAML::Node> node_;
};

// The one document of a file, with its merge keys (`<<`) applied. It is a tree of bounded depth and
// size, even with its aliases expanded. Throws an Error with its place.
Yaml load_yaml(const SourceFile& file);

}  // namespace xsparql::mappings
