#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runtime/model/sequence_type.hpp"

namespace xsparql {

// The parts of a document that a program can reach, as a tree of steps. A reader keeps the nodes
// that the steps select, their ancestors, and the document's element. Every element that it keeps
// has its namespaces and its xml: attributes.
struct Projection {
  static constexpr std::size_t root = 0;

  struct Path {
    Axis axis = Axis::self;  // Else child, descendant or attribute.
    NodeTest test;
    bool keeps_all = false;  // All below its nodes is wanted too.
    std::vector<std::size_t> steps;
  };

  std::vector<Path> paths{Path()};

  // The path that goes on from another. It is added if it is new.
  std::size_t step(std::size_t from, Axis axis, const NodeTest& test);
  // The paths at which it ends, as XPath writes them.
  std::vector<std::string> display() const;
};

}  // namespace xsparql
