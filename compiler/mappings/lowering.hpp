#pragma once

#include "compiler/lowering/lowering.hpp"
#include "compiler/mappings/mapping.hpp"

namespace xsparql::mappings {

struct Target {
  std::string base;  // For the triples maps that have none of their own.
  // Whether each statement is annotated with the sources that it comes from.
  bool marks_sources = false;
  // Whether a join may be dropped, or left to the database.
  bool plans_joins = false;
};

// Gives the plain plan of a mapping: a graph with one loop for each triples map. The main module
// only imports those whose functions the mapping may call, and its base is the mapping's address.
// The program takes over the set's source files.
ir::Program lower(const Mapping& mapping, const Target& target, analysis::ModuleSet& modules,
                  const lowering::Settings& settings);

// What the keys of its tables prove: that a mapping makes no statement twice, or none that has one
// of these predicates.
struct Distinctness {
  bool is_whole = false;
  std::vector<std::string> predicates;
};
Distinctness find_distinctness(const Mapping& mapping, Databases& databases);

}  // namespace xsparql::mappings
