#pragma once

#include <absl/functional/function_ref.h>

#include "compiler/lowering/lowerer.hpp"

// The terms that patterns and templates write alike: IRIs, literals and annotations.
namespace xsparql::lowering {

// A pattern refuses an unknown prefix. A template takes the name as the IRI, with a warning.
enum class TermPlace : std::uint8_t { pattern, construct };

// For any term but a variable and a plain blank node. It is a constant unless a part is computed,
// and `{e}` alone gives e's items as they are.
ir::Expr lower_term(const ast::Term& term, TermPlace place, Lowerer& lowerer);
// The IRI that a term with no computed part names.
std::string constant_iri(const ast::Term& term, Lowerer& lowerer);

// The variable, if that is all there is to an annotation.
const ast::Name* as_variable(const ast::Annotation& annotation);
ir::Expr lower_annotation(const ast::Annotation& annotation,
                          absl::FunctionRef<ir::Expr(const ast::Name&)> lower_variable,
                          Lowerer& lowerer);

}  // namespace xsparql::lowering
