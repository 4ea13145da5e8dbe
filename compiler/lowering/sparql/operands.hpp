#pragma once

#include "compiler/lowering/sparql/pattern_context.hpp"

// SPARQL's expressions. Each gives one term or atomic value, and the empty sequence for an error.
namespace xsparql::lowering {

// A GROUP BY, to which aggregates are added as the expressions after it are lowered.
struct Grouping {
  Solutions input;
  ir::Group group;
  // It is the clause's own, so the loops over outer values end in it.
  bool is_outermost = false;
  // A variable that is no key stands for a sample of its values, as it may outside the projection.
  bool allows_samples = true;
};

struct OperandScope {
  Solutions& solutions;
  PatternContext& context;
  Grouping* grouping = nullptr;
};

ir::Expr lower_operand(const ast::SparqlExpr& expr, const OperandScope& scope);
// The value as a variable holds it: a term or an annotation.
ir::Expr lower_bound_value(const ast::SparqlExpr& expr, const OperandScope& scope);
void add_filter(const ast::SparqlExpr& condition, const OperandScope& scope);

bool has_aggregate(const ast::SparqlExpr& expr);
// The variable, if that is all there is to an expression.
const ast::Name* as_variable(const ast::SparqlExpr& expr);

}  // namespace xsparql::lowering
