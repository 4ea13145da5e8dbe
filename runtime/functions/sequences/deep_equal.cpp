#include "runtime/functions/sequences/deep_equal.hpp"

#include <absl/container/inlined_vector.h>

#include <algorithm>

#include "runtime/model/array.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/axes.hpp"
#include "runtime/model/compare.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/interruption.hpp"
#include "runtime/model/map.hpp"

namespace xsparql {
namespace {

// Steps through the elements and text nodes below a node, which are all that count of its content.
class ContentCursor {
 public:
  explicit ContentCursor(Node root) : root_(root), at_(root.index()) {}

  std::optional<Node> next() {
    while (++at_ < root_.index() + root_.record().size) {
      const Node node(root_.tree(), at_);
      if (node.kind() == NodeKind::element || node.kind() == NodeKind::text) return node;
    }
    return std::nullopt;
  }

 private:
  Node root_;
  std::uint32_t at_;
};

using AttributeList = absl::InlinedVector<Node, 8>;

AttributeList attributes_by_name(Node element) {
  AttributeList attributes;
  walk(element, Axis::attribute, [&](Node attribute) {
    attributes.push_back(attribute);
    return Flow::more;
  });
  std::sort(attributes.begin(), attributes.end(),
            [](Node a, Node b) { return a.name().expanded_id() < b.name().expanded_id(); });
  return attributes;
}

class DeepComparison {
 public:
  explicit DeepComparison(const Collation* collation) : collation_(collation) {}

  bool equal(const Sequence& left, const Sequence& right) {
    pending_.emplace_back(&left, &right);
    while (!pending_.empty()) {
      heed_interruption();
      const auto [a, b] = pending_.back();
      pending_.pop_back();
      if (!std::equal(a->begin(), a->end(), b->begin(), b->end(),
                      [&](const Item& x, const Item& y) { return equal_items(x, y); })) {
        return false;
      }
    }
    return true;
  }

 private:
  bool equal_items(const Item& a, const Item& b) {
    if (a.type() == Type::function || b.type() == Type::function) {
      throw Error("FOTY0015", "functions cannot be compared");
    }
    const auto is_structured = [](Type type) { return is_among(type, Type::node, Type::array); };
    if (!is_structured(a.type()) && !is_structured(b.type())) {
      return same_value(atomize_item(a), atomize_item(b), collation_);
    }
    if (a.type() != b.type()) return false;
    if (a.type() == Type::node) return equal_nodes(Node(a), Node(b));
    if (a.type() == Type::map) return pair_values(a.object<Map>(), b.object<Map>());
    return pair_members(a.object<Array>().members(), b.object<Array>().members());
  }

  // These two leave the contents for later, and return whether the shapes agree.
  bool pair_values(const Map& a, const Map& b) {
    if (a.size() != b.size()) return false;
    bool same_keys = true;
    a.for_each([&](const Item& key, const Sequence& value) {
      pending_.emplace_back(&value, b.find(key));
      same_keys = same_keys && pending_.back().second != nullptr;
    });
    return same_keys;
  }

  bool pair_members(std::span<const Sequence> a, std::span<const Sequence> b) {
    if (a.size() != b.size()) return false;
    for (std::size_t i = a.size(); i-- > 0;) pending_.emplace_back(&a[i], &b[i]);
    return true;
  }

  bool equal_nodes(Node a, Node b) const {
    if (a == b) return true;
    if (!equal_without_content(a, b)) return false;
    ContentCursor left(a);
    ContentCursor right(b);
    // From here on, `a` and `b` are the last pair that agreed.
    while (true) {
      const std::optional<Node> x = left.next();
      const std::optional<Node> y = right.next();
      if (!x || !y) return !x && !y;
      for (; a != x->parent(); a = a.parent()) b = b.parent();
      if (b != y->parent() || !equal_without_content(*x, *y)) return false;
      a = *x;
      b = *y;
    }
  }

  bool equal_without_content(Node a, Node b) const {
    if (a.kind() != b.kind() || a.name() != b.name()) return false;
    if (a.kind() == NodeKind::document) return true;
    if (a.kind() == NodeKind::element) {
      const AttributeList left = attributes_by_name(a);
      const AttributeList right = attributes_by_name(b);
      return std::equal(left.begin(), left.end(), right.begin(), right.end(),
                        [&](Node x, Node y) { return equal_without_content(x, y); });
    }
    if (collation_ == nullptr || a.kind() == NodeKind::namespace_binding) {
      return a.string_value() == b.string_value();
    }
    return std::is_eq(collation_->compare(a.string_value(), b.string_value()));
  }

  const Collation* collation_;
  absl::InlinedVector<std::pair<const Sequence*, const Sequence*>, 8> pending_;
};

}  // namespace

bool deep_equal(const Sequence& left, const Sequence& right, const Collation* collation) {
  return DeepComparison(collation).equal(left, right);
}

}  // namespace xsparql
