#pragma once

#include "compiler/syntax/ast/module.hpp"

namespace xsparql::syntax {

// Any number of SPARQL CONSTRUCT queries. Each becomes a module with the declarations before it.
std::vector<ast::Module> parse_rules(const SourceFile& file);

}  // namespace xsparql::syntax
