#include "runtime/sources/projection.hpp"

#include <ranges>
#include <tuple>

namespace xsparql {
namespace {

auto identity_of(const NodeTest& test) {
  return std::tuple(test.kind, test.name, test.tests_namespace, test.tests_local,
                    test.tests_root_element, test.needs_schema);
}

std::string step_text(const Projection::Path& path) {
  const NodeTest& test = path.test;
  const bool is_attribute = path.axis == Axis::attribute;
  const NodeKind principal = is_attribute ? NodeKind::attribute : NodeKind::element;
  const bool is_name = test.tests_local && test.tests_namespace && test.kind == principal;
  const bool is_any_name = !test.tests_local && !test.tests_namespace && test.kind == principal;
  std::string text = is_any_name ? "*" : test.display();
  if (is_name) text = test.name.display();
  if (is_attribute) return "/@" + text;
  return (path.axis == Axis::child ? "/" : "//") + text;
}

}  // namespace

std::size_t Projection::step(std::size_t from, Axis axis, const NodeTest& test) {
  for (const std::size_t known : paths[from].steps) {
    if (paths[known].axis == axis && identity_of(paths[known].test) == identity_of(test))
      return known;
  }
  paths[from].steps.push_back(paths.size());
  paths.push_back({axis, test});
  return paths.size() - 1;
}

std::vector<std::string> Projection::display() const {
  std::vector<std::string> ends;
  std::vector<std::pair<std::size_t, std::string>> pending{{root, ""}};
  while (!pending.empty()) {
    const auto [index, text] = std::move(pending.back());
    pending.pop_back();
    const Path& path = paths[index];
    if (path.keeps_all || path.steps.empty()) {
      const bool is_all =
          path.keeps_all && path.test.kind.value_or(NodeKind::element) == NodeKind::element;
      ends.push_back((text.empty() ? "/" : text) + (is_all ? " (whole)" : ""));
      continue;
    }
    for (const std::size_t next : std::views::reverse(path.steps))
      pending.emplace_back(next, text + step_text(paths[next]));
  }
  return ends;
}

}  // namespace xsparql
