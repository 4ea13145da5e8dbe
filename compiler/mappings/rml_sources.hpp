#pragma once

#include "compiler/mappings/mapping.hpp"
#include "compiler/mappings/rule_graph.hpp"

namespace xsparql::mappings {

// Reads the logical tables and logical sources of one mapping.
class SourceReader {
 public:
  SourceReader(const RuleGraph& graph, std::string_view working_directory)
      : graph_(graph), working_directory_(working_directory) {}

  LogicalSource read(const RuleGraph::Resource& triples_map) const;

 private:
  void read_access(const RuleGraph::Resource& access, LogicalSource& source) const;
  std::string rooted_path(const RuleGraph::Resource& access) const;
  void read_formulation(const Item& formulation, LogicalSource& source) const;

  const RuleGraph& graph_;
  std::string_view working_directory_;
};

}  // namespace xsparql::mappings
