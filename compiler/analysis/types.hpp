#pragma once

#include "compiler/syntax/ast/expressions.hpp"
#include "runtime/functions/static_context.hpp"
#include "runtime/functions/syntax/casting.hpp"

// From types as they are written to the types that they mean.
namespace xsparql::analysis {

ItemType resolve_type(const ast::ItemType& type, const StaticContext& statics);
SequenceType resolve_type(const ast::SequenceType& type, const StaticContext& statics);
// item()* if none is written.
SequenceType resolve_type(const std::optional<ast::SequenceType>& type,
                          const StaticContext& statics);

std::shared_ptr<const Signature> resolve_signature(const ast::FunctionExpr& function,
                                                   const StaticContext& statics);
CastTarget resolve_cast_target(const ast::Name& name, const StaticContext& statics);

}  // namespace xsparql::analysis
