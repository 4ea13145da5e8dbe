#include "runtime/functions/nodes/node_path.hpp"

#include <fmt/core.h>

#include <ranges>
#include <vector>

#include "runtime/model/axes.hpp"
#include "runtime/model/vocabulary.hpp"

namespace xsparql {

std::string NodePaths::path_to(Node node) {
  std::vector<Node> steps;
  for (; node.has_parent(); node = node.parent()) steps.push_back(node);
  std::string path;
  if (node.kind() != NodeKind::document) path = fmt::format("Q{{{}}}root()", vocabulary::fn);
  for (const auto& step : std::views::reverse(steps)) path += "/" + step_to(step);
  return path.empty() ? "/" : path;
}

std::string NodePaths::step_to(Node node) {
  const std::string_view uri = node.name().uri();
  const std::string_view local = node.name().local();
  switch (node.kind()) {
    case NodeKind::element: return fmt::format("Q{{{}}}{}[{}]", uri, local, position_of(node));
    case NodeKind::text: return fmt::format("text()[{}]", position_of(node));
    case NodeKind::comment: return fmt::format("comment()[{}]", position_of(node));
    case NodeKind::processing_instruction:
      return fmt::format("processing-instruction({})[{}]", local, position_of(node));
    // No axis leads to a namespace node, so this is an attribute.
    default: return uri.empty() ? fmt::format("@{}", local) : fmt::format("@Q{{{}}}{}", uri, local);
  }
}

std::uint32_t NodePaths::position_of(Node child) {
  auto& positions = positions_.of(child.tree());
  if (!positions.contains(child.index())) {
    absl::flat_hash_map<std::pair<NodeKind, Name>, std::uint32_t> counts;
    walk(child.parent(), Axis::child, [&](Node sibling) {
      positions[sibling.index()] = ++counts[{sibling.kind(), sibling.name()}];
      return Flow::more;
    });
  }
  return positions[child.index()];
}

}  // namespace xsparql
