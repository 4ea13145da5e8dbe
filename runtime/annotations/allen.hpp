#pragma once

#include <array>

#include "runtime/annotations/temporal.hpp"

namespace xsparql::annotations {

// Allen's relations. Exactly one holds between any two intervals, also if they are instants: an
// instant at another's end starts or finishes it, and does not meet it.
enum class Relation : std::uint8_t {
  before,
  meets,
  overlaps,
  starts,
  during,
  finishes,
  equals,
  finished_by,
  contains,
  started_by,
  overlapped_by,
  met_by,
  after,
};

// Indexed by Relation.
constexpr std::array<std::string_view, 13> relation_names{
    "before",     "meets",    "overlaps",  "starts",       "during", "finishes", "equals",
    "finishedBy", "contains", "startedBy", "overlappedBy", "metBy",  "after"};

// For how many pairs of intervals a relation must hold.
enum class Pairs : std::uint8_t { any, all };

// False if either has no interval. Throws if their ends are of different kinds.
bool are_related(const Times& a, Relation relation, Pairs pairs, const Times& b);

}  // namespace xsparql::annotations
