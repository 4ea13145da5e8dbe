#pragma once

#include <absl/functional/function_ref.h>

#include "runtime/ir/program.hpp"
#include "runtime/sources/output.hpp"
#include "xsparql/xsparql.hpp"

namespace xsparql::engine {

// By `language`, or else by the file's extension.
bool is_mapping(std::string_view file_name, const Options& options);

struct LoweredMapping {
  ir::Program program;
  Namespaces prefixes;
  // Keys prove that it makes no statement twice.
  bool is_distinct = false;
  std::vector<std::string> unique_predicates;
  std::vector<std::string> external_names;
};

// Reads a mapping of any kind, and gives its plain plan. Without databases, which is only for a
// check, tables and columns are taken on trust.
LoweredMapping lower_mapping(const Source& source, const Options& options, Context& context,
                             Databases* databases);
// Not for a mapping that a script calls, as the values are then those of the script.
void warn_of_unknown_externals(const LoweredMapping& mapping, const Options& options,
                               Context& context);

// As R2RML.
void write_direct_mapping(const Options& options, Databases& databases, Output& output);

// Lets the scripts of a run call xsparql:map and xsparql:direct-map. A mapping is compiled when it
// is called for, and runs on the script's own connections, and so on its snapshot.
void serve_mappings(const Options& options, Context& context);

// Compiles each mapping that a script calls with constant arguments, and gives its title and its
// plan. No mapping runs. Without databases, a Direct Mapping is passed over.
void inspect_called_mappings(const ir::Program& script, const Options& options, Context& context,
                             Databases* databases,
                             absl::FunctionRef<void(std::string_view, const ir::Program&)> inspect);

}  // namespace xsparql::engine
