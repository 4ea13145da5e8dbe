#pragma once

#include "compiler/mappings/mapping.hpp"
#include "compiler/mappings/rule_graph.hpp"

namespace xsparql {
class Databases;
}

// The spans of a mapping point into the file that it was read from.
namespace xsparql::mappings {

// R2RML, and RML in its current and its older vocabulary. The working directory is a file: URI.
Mapping read_rml(const RuleGraph& graph, const SourceFile& file,
                 std::string_view working_directory);

bool looks_like_yarrrml(std::string_view text);
// The values replace the file's own `external` ones.
Mapping read_yarrrml(const SourceFile& file, const std::vector<Namespaces::Binding>& external);

// SQLite lets a primary key hold NULL, and such rows need a triples map of their own. A table gets
// one if it could have such rows, or only if it has some now.
enum class NullKeys : std::uint8_t { possible, present };

// Of the default database. With no schemas named, it has the tables that need no schema's name.
Mapping direct_mapping(Databases& databases, std::span<const std::string> schemas,
                       const std::string& base, NullKeys null_keys);
// For a mapping such as that: one that R2RML can express, with no graph maps.
std::string print_r2rml(const Mapping& mapping);

}  // namespace xsparql::mappings
