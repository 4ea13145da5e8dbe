#pragma once

#include "compiler/mappings/mapping.hpp"

namespace xsparql {
class Databases;
}

namespace xsparql::mappings {

enum class JoinMethod : std::uint8_t {
  scan,         // Of the parent, for each record. The optimizer makes that a hash join.
  own_record,   // No join is needed: the record itself gives the parent's subject.
  in_database,  // One statement reads both tables.
};

// Two references whose values must be equal.
struct JoinKey {
  std::string child;
  std::string parent;
};

// None unless all the join's conditions have that form.
std::vector<JoinKey> join_keys(const Property& property);

// The databases may be null.
JoinMethod plan_join(const TriplesMap& child, const Property& property, const TriplesMap& parent,
                     Databases* databases);

}  // namespace xsparql::mappings
