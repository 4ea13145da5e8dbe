#pragma once

#include "runtime/ir/traversal.hpp"
#include "runtime/sources/projection.hpp"

namespace xsparql::mappings {

// Where a document may be cut into parts, each of which gives its own records and their values.
struct RecordCuts {
  std::shared_ptr<const Projection> projection;  // It drops nothing, so that a slip can be named.
  std::size_t records;                           // The path of the elements that stay whole.
};

// Nothing unless the iterator goes down from the document, and it and the values look no further
// than below an element and at its ancestors' attributes.
std::optional<RecordCuts> find_record_cuts(const ir::Expr& iterator, ir::Variable document,
                                           const ir::Plan& values);

}  // namespace xsparql::mappings
