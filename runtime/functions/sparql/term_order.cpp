#include "runtime/functions/sparql/term_order.hpp"

#include <cmath>

#include "runtime/annotations/annotation.hpp"
#include "runtime/functions/sparql/annotation_order.hpp"
#include "runtime/functions/sparql/faults.hpp"
#include "runtime/functions/sparql/operand.hpp"
#include "runtime/model/calendar.hpp"
#include "runtime/model/characters.hpp"

namespace xsparql {

enum class TermOrderKey::Group : std::uint8_t {
  unbound,
  blank,
  iri,
  number,
  boolean,
  duration,
  calendar,
  string,
  other_literal,
  annotation,
};

namespace {

// The first bytes, most significant first.
std::uint64_t text_estimate(std::string_view text) {
  std::uint64_t estimate = 0;
  for (std::size_t i = 0; i < sizeof estimate; ++i) {
    estimate = estimate << 8U | (i < text.size() ? static_cast<unsigned char>(text[i]) : 0U);
  }
  return estimate;
}

// The bits of the nearest double, turned so that they sort as it does. NaN comes first.
std::uint64_t number_estimate(const Item& number) {
  constexpr std::uint64_t sign = std::uint64_t{1} << 63U;
  const double value = to_double(number) + 0.0;  // Adding zero turns -0 into 0.
  if (std::isnan(value)) return 0;
  const auto bits = std::bit_cast<std::uint64_t>(value);
  return (bits & sign) != 0 ? ~bits : bits | sign;
}

// The type, above the seconds. Those of any year lie within 2^52 of 1970.
std::uint64_t calendar_estimate(const Calendar& value) {
  const auto seconds = static_cast<std::int64_t>(value.instant() / nanoseconds_per_second);
  const auto type = static_cast<std::uint64_t>(primitive_type(value.type()));
  return type << 56U | static_cast<std::uint64_t>(seconds + (std::int64_t{1} << 55U));
}

// Promotion rounds, which would make a double equivalent to two decimals that differ. So it is the
// double that becomes a decimal here, the shortest that reads back as it.
std::weak_ordering order_floating_and_decimal(double floating, const Item& decimal) {
  if (std::isinf(floating)) return (floating > 0 ? 1 : -1) <=> 0;
  return Decimal::shortest(floating) <=> Decimal::of(decimal);
}

// Of two numbers with the same nearest double.
std::weak_ordering order_close_numbers(const Item& a, const Item& b) {
  if (is_floating(a.type()) && is_floating(b.type())) return std::weak_ordering::equivalent;
  if (is_floating(a.type())) return order_floating_and_decimal(a.as_double(), b);
  if (is_floating(b.type())) return 0 <=> order_floating_and_decimal(b.as_double(), a);
  return Decimal::of(a) <=> Decimal::of(b);
}

// Absent if it is none, or is malformed.
Item annotation_to_sort(const sparql::Operand& operand) {
  Item annotation;
  if (sparql::is_annotation_operand(operand)) {
    sparql::fault_in([&] { annotation = annotations::as_annotation(operand.item(), {}); });
  }
  return annotation;
}

// Each pair of domains meets in a compound of its own, and those orders need not agree.
std::weak_ordering order_annotations(const Item& a, const Item& b) {
  const annotations::Domain& first = annotations::domain_of(a);
  const annotations::Domain& second = annotations::domain_of(b);
  if (&first == &second) return annotations::order(a, b);
  return annotations::domain_name(first) <=> annotations::domain_name(second);
}

}  // namespace

TermOrderKey::TermOrderKey(const Item& operand) {
  const sparql::Operand term(operand);
  if (term.is_error()) return;
  if (!term.is_literal()) {
    set_text(term.is_iri() ? Group::iri : Group::blank, term.spelling());
  } else if (term.is_string()) {
    set_text(Group::string, term.spelling());
    if (term.is_tagged()) qualifier_ = Item::string(ascii_lower(term.language()));
  } else if (Item value = term.value(); !value.is_absent()) {
    set_value(std::move(value));
  } else if (Item annotation = annotation_to_sort(term); !annotation.is_absent()) {
    group_ = Group::annotation;
    value_ = std::move(annotation);
  } else {
    set_text(Group::other_literal, term.spelling());
    qualifier_ = Item::string(term.datatype());
  }
}

void TermOrderKey::set_text(Group group, Item text) {
  group_ = group;
  estimate_ = text_estimate(text.text());
  value_ = std::move(text);
  qualifier_ = Item::string("");
}

void TermOrderKey::set_value(Item value) {
  if (is_numeric(value.type())) {
    group_ = Group::number;
    estimate_ = number_estimate(value);
  } else if (is_calendar(value.type())) {
    group_ = Group::calendar;
    estimate_ = calendar_estimate(Calendar::of(value));
  } else if (is_duration(value.type())) {
    group_ = Group::duration;
  } else {
    group_ = Group::boolean;
    estimate_ = value.as_boolean() ? 1 : 0;
  }
  value_ = std::move(value);
}

std::weak_ordering TermOrderKey::compare_exactly(const TermOrderKey& other) const {
  const Item& a = value_;
  const Item& b = other.value_;
  switch (group_) {
    case Group::unbound:
    case Group::boolean: return std::weak_ordering::equivalent;
    case Group::number: return order_close_numbers(a, b);
    case Group::duration: return Duration::of(a) <=> Duration::of(b);
    case Group::calendar: return Calendar::of(a).instant() <=> Calendar::of(b).instant();
    case Group::annotation: return order_annotations(a, b);
    default: break;
  }
  const std::weak_ordering texts = a.text() <=> b.text();
  return std::is_eq(texts) ? qualifier_.text() <=> other.qualifier_.text() : texts;
}

}  // namespace xsparql
