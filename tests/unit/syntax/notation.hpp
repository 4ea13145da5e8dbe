#pragma once

#include <string>

#include "compiler/syntax/ast/module.hpp"

namespace xsparql::syntax {

// The AST in a short prefix notation: `1 + $x` is `(+ 1 $x)`. Lists are in square brackets, and
// parts that are absent are left out. The RDF and XSD namespaces show as `rdf:` and `xsd:`.
std::string notation(const ast::Module& module);

}  // namespace xsparql::syntax
