#pragma once

#include <optional>
#include <vector>

#include "runtime/ir/traversal.hpp"
#include "runtime/model/term.hpp"

namespace xsparql::execution {

// The variable of a condition that calls built-ins, and depends on nothing but that variable.
std::optional<ir::Variable> sole_input_of(const ir::Expr& condition);

// What such a condition made of the stored terms that it met last. The objects of RDF repeat, and
// for those that are still here no text is read.
class TermVerdicts {
 public:
  template <class Test>
  bool judge(const Sequence& value, Test test) {
    if (!value.is_single() || value.first().type() != Type::stored_term) return test();
    Verdict* kept = place_for(value.first());
    if (kept == nullptr) return test();
    const TermId id = value.first().extra();
    if (kept->term != id) *kept = {id, test()};
    return kept->holds;
  }

 private:
  static constexpr std::size_t capacity = std::size_t{1} << 14U;

  struct Verdict {
    TermId term = no_term;
    bool holds = false;
  };

  // Null for the first few terms of a dictionary, which are not worth a table.
  Verdict* place_for(const Item& term);

  Ref<const Dictionary> dictionary_;
  std::size_t seen_ = 0;
  std::vector<Verdict> verdicts_;
};

}  // namespace xsparql::execution
