#pragma once

#include <cstdint>

#include "compiler/syntax/ast/module.hpp"

namespace xsparql::syntax {

enum class Dialect : std::uint8_t {
  xsparql,
  xquery,  // XQuery 3.1 and nothing more.
  sparql,  // One SPARQL 1.1 query, with AnQL.
  update,  // A SPARQL 1.1 update.
};

// Throws an Error with its place at the first fault that the text alone shows. Thread-safe.
// The module's spans point into the file.
ast::Module parse(const SourceFile& file, Dialect dialect);

}  // namespace xsparql::syntax
