#include <absl/container/inlined_vector.h>

#include "runtime/annotations/fold.hpp"
#include "runtime/annotations/registry.hpp"
#include "runtime/functions/accumulators.hpp"
#include "runtime/functions/annotations/arguments.hpp"
#include "runtime/functions/binding.hpp"
#include "runtime/functions/families.hpp"
#include "runtime/functions/sparql/faults.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/characters.hpp"

// What the annotations of patterns and templates lower to, and AnQL's aggregates.
namespace xsparql {
namespace {

bool is_lone_value(std::span<const Sequence> parts) {
  const auto is_blank = [](const Sequence& piece) {
    return trim_space(piece.first().text()).empty();
  };
  return parts.size() == 3 && is_blank(parts.front()) && is_blank(parts.back());
}

// Several values would each annotate the triple, so they merge.
Item merged_values(const Call& call, const Sequence& values) {
  annotations::Fold sum(annotations::oplus);
  for (const Item& value : values) sum.add(annotation_argument(call, value));
  return sum.result({});
}

// The parts are pieces of text, first and last, with a computed value between each two.
std::optional<Item> written_annotation(const Call& call, Rest<Sequence> parts) {
  if (is_lone_value(parts)) return merged_values(call, parts[1]);
  absl::InlinedVector<std::string_view, 4> pieces{parts.front().first().text()};
  absl::InlinedVector<Item, 3> values;
  for (std::size_t i = 1; i + 1 < parts.size(); i += 2) {
    values.push_back(single_value(parts[i], "a part of an annotation"));
    if (values.back().is_absent()) return std::nullopt;
    pieces.push_back(parts[i + 1].first().text());
  }
  if (values.empty()) return annotations::parse(pieces.front(), notation_of(call));
  return annotations::parse(pieces, values, notation_of(call));
}

// To the operators, an empty operand is ⊤.
Item annotation_operand(const Call& call, const std::optional<Item>& value) {
  return value ? annotation_argument(call, *value) : Item();
}

std::optional<Item> conjoin_operands(const Call& call, const std::optional<Item>& a,
                                     const std::optional<Item>& b) {
  return annotations::otimes(annotation_operand(call, a), annotation_operand(call, b));
}

bool is_bottom_operand(const Call& call, const std::optional<Item>& value) {
  return annotations::is_bottom(annotation_operand(call, value));
}

template <bool (*Test)(const Item&, const Item&)>
bool test_annotation_operands(const Call& call, const std::optional<Item>& a,
                              const std::optional<Item>& b) {
  return Test(annotation_operand(call, a), annotation_operand(call, b));
}

// As with SUM, one value that is unbound or of another type makes the result an error.
template <annotations::Fold::Operation Operation, auto Neutral>
class AnnotationAggregate final : public Accumulator {
 public:
  void add(const Sequence& value) override {
    if (has_failed_) return;
    Item annotation;
    const auto fault = sparql::fault_in([&] {
      annotation = annotations::as_annotation(value.first(), {});
      if (!annotation.is_absent()) fold_.add(annotation);
    });
    has_failed_ = fault || annotation.is_absent();
  }

  Sequence result() override {
    Item folded;
    if (!has_failed_) sparql::fault_in([&] { folded = fold_.result(neutral_); });
    return folded;
  }

 private:
  annotations::Fold fold_{Operation};
  Item neutral_ = (annotations::crisp_domain().*Neutral)();
  bool has_failed_ = false;
};

}  // namespace

void add_annotation_operators(FunctionLibrary& library) {
  using annotations::Domain;
  library.add<written_annotation>({.name = "op:annotation"});
  library.add<conjoin_operands>({.name = "op:otimes"});
  library.add<is_bottom_operand>({.name = "op:is-bottom"});
  library.add<test_annotation_operands<annotations::is_below>>({.name = "op:is-below"});
  library.add<test_annotation_operands<annotations::equal>>({.name = "op:same-annotation"});
  library.add(AggregateFunction{
      "oplus", accumulate_with<AnnotationAggregate<annotations::oplus, &Domain::bottom>>});
  library.add(AggregateFunction{
      "otimes", accumulate_with<AnnotationAggregate<annotations::otimes, &Domain::top>>});
  library.add(AggregateFunction{
      "meet", accumulate_with<AnnotationAggregate<annotations::meet, &Domain::top>>});
}

}  // namespace xsparql
