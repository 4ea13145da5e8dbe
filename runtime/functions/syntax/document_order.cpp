#include "runtime/functions/syntax/document_order.hpp"

#include <algorithm>

#include "runtime/functions/binding.hpp"
#include "runtime/functions/families.hpp"

namespace xsparql {
namespace {

bool comes_before(const Item& a, const Item& b) { return Node(a) < Node(b); }
bool is_same_node(const Item& a, const Item& b) { return Node(a) == Node(b); }

using Output = std::back_insert_iterator<std::vector<Item>>;
using SetOperation = Output (*)(const Item*, const Item*, const Item*, const Item*, Output,
                                bool (*)(const Item&, const Item&));

Many<Node> combine_nodes(Sequence left, Sequence right, SetOperation operation) {
  left = in_document_order(std::move(left));
  right = in_document_order(std::move(right));
  std::vector<Item> nodes;
  operation(left.begin(), left.end(), right.begin(), right.end(), std::back_inserter(nodes),
            comes_before);
  return Sequence(std::move(nodes));
}

Many<Node> nodes_in_either(Many<Node> left, Many<Node> right) {
  return combine_nodes(std::move(left), std::move(right), std::set_union);
}
Many<Node> nodes_in_both(Many<Node> left, Many<Node> right) {
  return combine_nodes(std::move(left), std::move(right), std::set_intersection);
}
Many<Node> nodes_in_first_only(Many<Node> left, Many<Node> right) {
  return combine_nodes(std::move(left), std::move(right), std::set_difference);
}

std::optional<bool> node_is(std::optional<Node> left, std::optional<Node> right) {
  return left && right ? std::optional(*left == *right) : std::nullopt;
}
std::optional<bool> node_precedes(std::optional<Node> left, std::optional<Node> right) {
  return left && right ? std::optional(*left < *right) : std::nullopt;
}
std::optional<bool> node_follows(std::optional<Node> first, std::optional<Node> second) {
  return node_precedes(second, first);
}

}  // namespace

Sequence in_document_order(Sequence nodes) {
  const auto is_out_of_order = [](const Item& a, const Item& b) { return !comes_before(a, b); };
  if (std::adjacent_find(nodes.begin(), nodes.end(), is_out_of_order) == nodes.end()) return nodes;
  std::vector<Item> sorted(nodes.begin(), nodes.end());
  std::sort(sorted.begin(), sorted.end(),
            [](const Item& a, const Item& b) { return comes_before(a, b); });
  sorted.erase(std::unique(sorted.begin(), sorted.end(), is_same_node), sorted.end());
  return Sequence(std::move(sorted));
}

void add_node_operators(FunctionLibrary& library) {
  library.add<nodes_in_either>({.name = "op:union"});
  library.add<nodes_in_both>({.name = "op:intersect"});
  library.add<nodes_in_first_only>({.name = "op:except"});
  library.add<node_is>({.name = "op:is"});
  library.add<node_precedes>({.name = "op:<<"});
  library.add<node_follows>({.name = "op:>>"});
}

}  // namespace xsparql
