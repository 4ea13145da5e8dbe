#pragma once

#include "runtime/execution/builder.hpp"
#include "runtime/sources/dataset.hpp"

namespace xsparql::execution {

// The graph that a pattern reads, from the value of its dataset expression.
class ActiveGraph {
 public:
  explicit ActiveGraph(Sequence value)
      : item_(std::move(value).take_first()), index_(dataset().graph(item_.extra())) {}

  const Item& item() const { return item_; }
  const Dataset& dataset() const { return item_.object<Dataset>(); }
  const TripleIndex& index() const { return *index_; }
  const TripleIndex& index(const ir::Match::Pattern& pattern) const {
    return pattern.reads_changes ? *dataset().graph(ir::changed_triples) : *index_;
  }

  // ⊤, as a variable holds it: unlike the absent item, it is bound.
  Item top() const {
    const annotations::Domain* domain = dataset().domain();
    return annotations::widen({}, domain == nullptr ? *annotations::find_domain("crisp") : *domain);
  }

 private:
  Item item_;
  const TripleIndex* index_;
};

// An ir::TermColumn, ready to run.
struct TermColumn {
  TermColumn(const ir::TermColumn& column, Builder& builder)
      : slot(builder.slot_if_read(column.variable)),
        required(builder.build(column.required)),
        is_constant(column.required && column.required->is<ir::Constant>()),
        free_if_empty(column.free_if_empty) {}

  // The terms that it may have; nothing if it may have any.
  std::optional<Sequence> allowed(Frame& frame) const {
    if (!required) return std::nullopt;
    Sequence terms = required->evaluate(frame);
    if (terms.empty() && free_if_empty) return std::nullopt;
    if (terms.first().type() == Type::annotation) return to_term(terms.first());
    return terms;
  }

  OptionalSlot slot;
  EvaluatorPtr required;
  bool is_constant;
  bool free_if_empty;
};

}  // namespace xsparql::execution
