#pragma once

#include "compiler/lowering/sparql/operands.hpp"

namespace xsparql::lowering {

enum class SelectRole : std::uint8_t {
  clause,  // A `for` clause, or the pattern of a query that is no SELECT.
  query,   // A stand-alone SELECT.
  sub_select,
};

struct Selection {
  // Its bindings are the projection, in order.
  Solutions solutions;
  // The pattern's variables that the projection leaves out.
  std::vector<Name> unlisted;
};

// Whether it has GROUP BY or an aggregate.
bool is_grouped(const ast::Select& select);
Selection lower_select(const ast::Select& select, SelectRole role, PatternContext& context);

// The parts that AnQL also allows inside a pattern.
void bind_expression(const ast::SparqlExpr& value, const ast::Name& name,
                     const OperandScope& scope);
void refuse_rebinding(const ast::Name& name, const Solutions& solutions, PatternContext& context);
void add_order(const std::vector<ast::OrderCondition>& conditions, const OperandScope& scope);
void add_inner_grouping(const ast::GroupByPattern& pattern, SourceSpan span, Solutions& solutions,
                        PatternContext& context);

}  // namespace xsparql::lowering
