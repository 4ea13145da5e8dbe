#pragma once

#include <string>

#include "runtime/functions/nodes/tree_memo.hpp"

namespace xsparql {

// fn:path. It numbers a node's children once, so the paths to all of them take linear time.
class NodePaths {
 public:
  std::string path_to(Node node);

 private:
  std::string step_to(Node node);
  // Among the siblings of the same kind and name, from 1.
  std::uint32_t position_of(Node child);

  TreeMemo<absl::flat_hash_map<std::uint32_t, std::uint32_t>> positions_;
};

}  // namespace xsparql
