#include "runtime/functions/families.hpp"
#include "runtime/functions/sparql/annotation_order.hpp"
#include "runtime/functions/sparql/operand.hpp"
#include "runtime/model/calendar.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/compare.hpp"

// The comparison operators of section 17.3 of SPARQL 1.1. The world is open: two literals differ
// only if both their values are known, and otherwise comparing them is an error.
namespace xsparql::sparql {
namespace {

// Nothing is an error. Unordered is NaN's answer, of which every comparison but != is false.
using Ordering = std::optional<std::partial_ordering>;

bool share_value_space(Type a, Type b) {
  return a == b || (is_numeric(a) && is_numeric(b)) || primitive_type(a) == primitive_type(b);
}

// The Recommendation compares xsd:dateTime by XPath's rule, with an implicit time zone. The other
// types follow XML Schema: a value without a zone may be in any, so one close to it is undecided.
Ordering order_calendars(const Calendar& a, const Calendar& b) {
  constexpr Int128 doubt = Int128{Calendar::largest_zone} * 60 * nanoseconds_per_second;
  const Int128 lead = a.instant() - b.instant();
  const bool is_certain = a.zone().has_value() == b.zone().has_value() || lead > doubt ||
                          lead < -doubt || primitive_type(a.type()) == Type::date_time;
  return is_certain ? Ordering(lead <=> 0) : std::nullopt;
}

// Months have no fixed length, so both parts must agree.
Ordering order_durations(const Duration& a, const Duration& b) {
  const std::strong_ordering months = a.months() <=> b.months();
  const std::strong_ordering rest = a.nanoseconds() <=> b.nanoseconds();
  if (std::is_eq(months)) return rest;
  return std::is_eq(rest) || rest == months ? Ordering(months) : std::nullopt;
}

Ordering order_in_value_space(const Item& a, const Item& b) {
  if (is_calendar(a.type())) return order_calendars(Calendar::of(a), Calendar::of(b));
  if (is_duration(a.type())) return order_durations(Duration::of(a), Duration::of(b));
  if (is_nan(a) || is_nan(b)) return std::partial_ordering::unordered;
  return order_values(a, b, nullptr);
}

Ordering order_operands(const Operand& left, const Operand& right) {
  if (left.is_string() && right.is_string()) {
    if (!equal_ignoring_ascii_case(left.language(), right.language())) return std::nullopt;
    return left.text() <=> right.text();
  }
  const Item a = left.value();
  const Item b = right.value();
  if (a.is_absent() || b.is_absent() || !share_value_space(a.type(), b.type())) return std::nullopt;
  return order_in_value_space(a, b);
}

template <Comparator Test>
Verdict is_in_order(const Call& call, const Operand& left, const Operand& right) {
  const Ordering order = order_operands(left, right);
  if (!order) return compare_annotations(call, left, Test, right);
  if constexpr (Test == Comparator::less) return std::is_lt(*order);
  if constexpr (Test == Comparator::less_equal) return std::is_lteq(*order);
  if constexpr (Test == Comparator::greater) return std::is_gt(*order);
  return std::is_gteq(*order);
}

bool are_same_term(const Item& a, const Item& b) {
  if (is_term(a.type()) && is_term(b.type())) return same_term(a, b);
  return same_term(to_term(a), to_term(b));
}

Verdict values_equal(const Item& a, const Item& b) {
  if (!share_value_space(a.type(), b.type())) return false;
  if (is_duration(a.type())) return Duration::of(a) == Duration::of(b);
  const Ordering order = order_in_value_space(a, b);
  return order ? Verdict(std::is_eq(*order)) : std::nullopt;
}

Verdict literals_equal(const Call& call, const Operand& left, const Operand& right) {
  if (left.is_tagged() || right.is_tagged() || (left.is_plain() && right.is_plain())) {
    return left.text() == right.text() &&
           equal_ignoring_ascii_case(left.language(), right.language());
  }
  const Item a = left.value();
  const Item b = right.value();
  if (!a.is_absent() && !b.is_absent()) return values_equal(a, b);
  if ((left.is_plain() && !b.is_absent()) || (right.is_plain() && !a.is_absent())) return false;
  if (are_same_term(left.item(), right.item())) return true;
  return compare_annotations(call, left, Comparator::equal, right);
}

// Two terms of one dictionary are often told apart by their ids and a look at one of them.
Verdict equal_by_id(const Operand& left, const Item& right) {
  const Item& term = left.item();
  if (term.type() != Type::stored_term || !term.object<Dictionary>().holds(right)) {
    return std::nullopt;
  }
  if (term.extra() == right.extra()) return is_floating(left.type()) ? std::nullopt : Verdict(true);
  return !left.is_literal() || left.is_tagged() ? Verdict(false) : std::nullopt;
}

Verdict are_equal(const Call& call, const Operand& left, const std::optional<Item>& other) {
  if (!other) return std::nullopt;
  if (const Verdict decided = equal_by_id(left, *other)) return decided;
  const Operand right(*other);
  if (left.is_error() || right.is_error()) return std::nullopt;
  if (left.is_annotation() || right.is_annotation()) {
    return compare_annotations(call, left, Comparator::equal, right);
  }
  if (left.is_literal() && right.is_literal()) return literals_equal(call, left, right);
  return left.kind() == right.kind() && left.text() == right.text();
}

Verdict are_unequal(const Call& call, const Operand& left, const std::optional<Item>& right) {
  const Verdict equal = are_equal(call, left, right);
  return equal ? Verdict(!*equal) : std::nullopt;
}

Verdict same_term_test(const std::optional<Item>& left, const std::optional<Item>& right) {
  if (!left || !right) return std::nullopt;
  return are_same_term(*left, *right);
}

}  // namespace

void add_comparisons(FunctionLibrary& library) {
  library.add<are_equal>({.name = "sparql:="});
  library.add<are_unequal>({.name = "sparql:!="});
  library.add<is_in_order<Comparator::less>>({.name = "sparql:<"});
  library.add<is_in_order<Comparator::less_equal>>({.name = "sparql:<="});
  library.add<is_in_order<Comparator::greater>>({.name = "sparql:>"});
  library.add<is_in_order<Comparator::greater_equal>>({.name = "sparql:>="});
  library.add<same_term_test>({.name = "sparql:sameterm"});
}

}  // namespace xsparql::sparql
