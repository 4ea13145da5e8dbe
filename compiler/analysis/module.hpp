#pragma once

#include <deque>
#include <functional>
#include <map>

#include "compiler/syntax/parser.hpp"
#include "runtime/functions/static_context.hpp"
#include "runtime/sources/serialization.hpp"

namespace xsparql {
struct Builtin;
}

namespace xsparql::analysis {

// What the host of a compilation decides.
struct Environment {
  syntax::Dialect dialect = syntax::Dialect::xsparql;
  // For IRIs, unless the program has a base of its own.
  std::string rdf_base;
  bool compat = false;
  // Bound before the prolog. The empty prefix is the default element namespace.
  Namespaces namespaces;
  std::vector<DecimalFormat> decimal_formats;
  std::string default_collation;
  // External variables that the program need not declare.
  std::vector<Name> variables;
  // The signatures, as XQuery writes them, of functions that every module sees. A call of one is a
  // call of `call_host`, with its place in this list before its arguments.
  std::vector<std::string> functions;
  const Builtin* call_host = nullptr;
  // Where the modules of a namespace are, whatever an import says.
  std::multimap<std::string, std::string> module_locations;
  // Reads a module or a parameter document, given a reference and its base.
  std::function<SourceFile(std::string_view, std::string_view)> read;
  std::function<Serialization(std::string_view, std::string_view)> read_serialization;
};

// A module, and what its prolog sets.
struct Module {
  ast::Module syntax;
  syntax::Dialect dialect;
  std::shared_ptr<const StaticContext> statics;
  // An update may change prefixes between its operations, so each has a context of its own.
  std::vector<std::shared_ptr<const StaticContext>> update_statics;
  std::string function_namespace;
  // What a relative `from` resolves against. Unlike StaticContext::rdf_base, it ignores --base.
  std::string source_base;
  bool preserves_boundary_space = false;
  bool empty_greatest = false;
  // The namespaces whose modules it imports.
  std::vector<std::string> imports;
  // Set if all that it holds is this one of Environment::functions.
  std::optional<std::size_t> host_function;

  // To head RDF output: the base, if one was given, and the prefixes that the prolog declares.
  std::string declared_base;
  Namespaces declared_prefixes;
};

// `declare option xsparql:NAME "VALUE"`
struct Option {
  std::string name;
  std::string value;
  SourceSpan span;
};

// A main module and all that it imports.
struct ModuleSet {
  std::deque<SourceFile> sources;
  std::deque<Module> modules;  // The main one is first.
  std::vector<Name> host_variables;
  const Builtin* call_host = nullptr;
  Serialization serialization;
  std::vector<Option> options;

  const Module& main() const { return modules.front(); }
};

// Parses a program and its imports, and reads their prologs.
ModuleSet load_modules(SourceFile main, const Environment& environment);

}  // namespace xsparql::analysis
