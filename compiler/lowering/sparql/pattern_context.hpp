#pragma once

#include <map>

#include "compiler/lowering/sparql/solutions.hpp"

namespace xsparql::lowering {

// A value from outside a pattern, which is a constant in it: an XQuery variable, a `{e}`, or within
// EXISTS a variable of the solution being tested.
struct Outer {
  enum class Kind : std::uint8_t {
    term,
    maybe_unbound,  // A term, or unbound, and then the pattern is free to bind it.
    value,          // One item of any kind, or empty, and then it matches nothing.
  };
  Kind kind;
  ir::Variable variable;
  // If the value may have several items, all of them; `variable` takes each in turn.
  std::optional<ir::Variable> all;
  bool is_from_host = true;
};

// Where a term stands, which decides what an outer string may mean.
enum class TermRole : std::uint8_t { operand, resource, object };

// What all the patterns of one SPARQL clause share.
class PatternContext {
 public:
  // What is computed before the clause is added to `host_plan`.
  PatternContext(SourceSpan clause, Lowerer& lowerer, ir::Plan& host_plan, ir::Variable dataset)
      : clause_(clause), lowerer_(lowerer), host_plan_(host_plan), dataset_(dataset) {}

  // Tells the clauses of a module apart.
  std::uint32_t clause() const { return clause_.begin; }
  Lowerer& lowerer() { return lowerer_; }
  ir::Variable& dataset() { return dataset_; }
  Name fresh_name() { return hidden_name(std::to_string(++hidden_names_)); }

  // The solutions that the EXISTS patterns around are testing, outermost first.
  std::vector<const Solutions*>& tested() { return tested_; }
  // The solutions so far of each group around, where SERVICE ?v finds its address.
  std::vector<const Solutions*>& preceding() { return preceding_; }

  std::optional<Outer> find_outer(const ast::Name& name);
  // The terms that it may stand for.
  ir::Expr terms_of(const Outer& outer, TermRole role, SourceSpan span) const;
  // The same for a term that is not a variable of the pattern: written, computed or outer.
  ir::Expr terms_of(const ast::Term& term, TermRole role);
  // Keeps the solutions in which a variable is unbound or agrees with an outer value.
  void constrain(Solutions& solutions, ir::Variable variable, const Outer& outer, SourceSpan span);
  void refuse_assignment(const ast::Name& name);

  // The loops over outer values that have several items. They go before the clause's pattern.
  ir::Plan take_choices() { return std::exchange(choices_, {}); }

 private:
  // Evaluates an XQuery expression before the pattern.
  Outer hoist(std::string name, ir::Expr value);

  SourceSpan clause_;
  Lowerer& lowerer_;
  ir::Plan& host_plan_;
  ir::Variable dataset_;
  ir::Plan choices_;
  std::map<std::uint32_t, Outer> outers_;
  std::map<const ast::TermNode*, Outer> computed_;
  std::vector<const Solutions*> tested_;
  std::vector<const Solutions*> preceding_;
  std::size_t hidden_names_ = 0;
};

// graph_pattern.cpp
Solutions lower_pattern(const ast::Pattern& pattern, PatternContext& context);
Solutions lower_values(const ast::InlineData& data, PatternContext& context);
// basic_pattern.cpp
Solutions lower_basic_pattern(const ast::BasicPattern& pattern, SourceSpan span,
                              PatternContext& context);

}  // namespace xsparql::lowering
