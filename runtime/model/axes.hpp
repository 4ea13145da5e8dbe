#pragma once

#include "runtime/model/tree.hpp"

namespace xsparql {
namespace detail {

template <class Visit>
class AxisWalk {
 public:
  AxisWalk(Node origin, Visit& visit)
      : tree_(origin.tree()), origin_(origin.index()), visit_(visit) {}

  Flow along(Axis axis) const {
    const Tree::Record& self = tree_[origin_];
    const bool has_siblings = self.parent != Tree::no_parent && !is_attached(self.kind);
    switch (axis) {
      case Axis::self: return visit(origin_);
      case Axis::child: return siblings(origin_ + 1, end_of(origin_));
      case Axis::attribute: return attributes();
      case Axis::descendant_or_self:
        if (visit(origin_) == Flow::stop) return Flow::stop;
        [[fallthrough]];
      case Axis::descendant: return range(origin_ + 1, end_of(origin_));
      case Axis::following_sibling:
        return has_siblings ? siblings(end_of(origin_), end_of(self.parent)) : Flow::more;
      case Axis::following: return range(end_of(origin_), tree_.size());
      case Axis::parent: return self.parent == Tree::no_parent ? Flow::more : visit(self.parent);
      case Axis::ancestor: return upwards(self.parent);
      case Axis::ancestor_or_self: return upwards(origin_);
      case Axis::preceding_sibling: return has_siblings ? preceding_siblings() : Flow::more;
      case Axis::preceding: return preceding();
    }
    return Flow::more;
  }

 private:
  Flow visit(std::uint32_t index) const { return visit_(Node(tree_, index)); }
  std::uint32_t end_of(std::uint32_t index) const { return index + tree_[index].size; }
  bool stops_at(std::uint32_t index) const {
    return !is_attached(tree_[index].kind) && visit(index) == Flow::stop;
  }

  Flow range(std::uint32_t begin, std::uint32_t end) const {
    for (std::uint32_t at = begin; at < end; ++at) {
      if (stops_at(at)) return Flow::stop;
    }
    return Flow::more;
  }
  Flow siblings(std::uint32_t begin, std::uint32_t end) const {
    for (std::uint32_t at = begin; at < end; at = end_of(at)) {
      if (stops_at(at)) return Flow::stop;
    }
    return Flow::more;
  }
  Flow attributes() const {
    const std::uint32_t end = end_of(origin_);
    for (std::uint32_t at = origin_ + 1; at < end && is_attached(tree_[at].kind); ++at) {
      if (tree_[at].kind == NodeKind::attribute && visit(at) == Flow::stop) return Flow::stop;
    }
    return Flow::more;
  }
  Flow upwards(std::uint32_t from) const {
    for (std::uint32_t at = from; at != Tree::no_parent; at = tree_[at].parent) {
      if (visit(at) == Flow::stop) return Flow::stop;
    }
    return Flow::more;
  }
  Flow preceding_siblings() const {
    const std::uint32_t parent = tree_[origin_].parent;
    for (std::uint32_t at = origin_ - 1; at != parent; --at) {
      while (tree_[at].parent != parent) at = tree_[at].parent;
      if (stops_at(at)) return Flow::stop;
    }
    return Flow::more;
  }
  Flow preceding() const {
    for (std::uint32_t at = origin_; at-- > 0;) {
      if (end_of(at) <= origin_ && stops_at(at)) return Flow::stop;
    }
    return Flow::more;
  }

  const Tree& tree_;
  std::uint32_t origin_;
  Visit& visit_;
};

}  // namespace detail

// Calls `Flow visit(Node)` on each node of an axis, nearest first.
template <class Visit>
Flow walk(Node origin, Axis axis, Visit visit) {
  return detail::AxisWalk<Visit>(origin, visit).along(axis);
}

}  // namespace xsparql
