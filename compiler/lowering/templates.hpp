#pragma once

#include "compiler/lowering/lowerer.hpp"

namespace xsparql::lowering {

struct TemplateRules {
  // As in SPARQL, a variable that nothing binds is unbound, and no error.
  bool allows_unknown_variables = false;
  // For statements that name no graph.
  Item default_graph;
};

// The statements of one iteration. The caller puts a NewGraph around them.
ir::Expr lower_template(const ast::Template& construct, const TemplateRules& rules,
                        Lowerer& lowerer);

// The graph of a template for all the tuples of a plan, each with blank nodes of its own.
ir::Expr lower_graph_per_solution(const ast::Template& construct, const TemplateRules& rules,
                                  ir::Plan plan, Lowerer& lowerer);

}  // namespace xsparql::lowering
