#include "runtime/model/compare.hpp"

#include <absl/hash/hash.h>

#include <cmath>

#include "runtime/model/calendar.hpp"
#include "runtime/model/cast.hpp"
#include "runtime/model/promotion.hpp"

namespace xsparql {
namespace {

// How two values stand to each other.
struct ValueRelation {
  enum class Kind : std::uint8_t { none, equality, order };

  Kind kind = Kind::none;
  std::partial_ordering order = std::partial_ordering::unordered;
};

std::partial_ordering order_numbers(const Item& left, const Item& right) {
  const Type type = promoted_type(left.type(), right.type());
  if (is_floating(type)) return promote_to(type, left) <=> promote_to(type, right);
  if (left.extra() == right.extra() && !left.has_object() && !right.has_object()) {
    return left.word() <=> right.word();
  }
  return Decimal::of(left) <=> Decimal::of(right);
}

ValueRelation relate_values(const Item& left, const Item& right, const Collation* collation) {
  using Kind = ValueRelation::Kind;
  const Type a = left.type();
  const Type b = right.type();
  if (is_numeric(a) && is_numeric(b)) return {Kind::order, order_numbers(left, right)};
  if (is_textual(a) && is_textual(b)) {
    if (collation != nullptr) return {Kind::order, collation->compare(left.text(), right.text())};
    return {Kind::order, left.text() <=> right.text()};
  }
  if (is_duration(a) && is_duration(b)) {
    return {a == b && a != Type::duration ? Kind::order : Kind::equality,
            Duration::of(left) <=> Duration::of(right)};
  }
  if (is_calendar(a) && is_calendar(b) && (a == b || primitive_type(a) == primitive_type(b))) {
    return {a <= Type::time ? Kind::order : Kind::equality,
            Calendar::of(left).instant() <=> Calendar::of(right).instant()};
  }
  if (a != b) return {};
  if (a == Type::boolean) return {Kind::order, left.word() <=> right.word()};
  if (is_binary(a)) return {Kind::order, left.text() <=> right.text()};
  if (a == Type::qname) {
    return {Kind::equality, qname_of(left).expanded_id() <=> qname_of(right).expanded_id()};
  }
  return {};
}

std::size_t hash_double(double value) {
  // Adding zero turns -0 into 0.
  return std::isnan(value) ? 0 : absl::HashOf(std::bit_cast<std::uint64_t>(value + 0.0));
}

// The float 1.2 equals the decimal 1.2, so what may be a float hashes as its shortest digits do.
std::size_t hash_number(double value) {
  const bool is_short_integer = std::abs(value) <= 0x1p24 && value == std::trunc(value);
  if (!is_short_integer && std::isfinite(value) && static_cast<float>(value) == value) {
    value = Decimal::shortest(value, Type::xs_float).to_double();
  }
  return hash_double(value);
}

std::size_t hash_wide(Int128 value, std::int64_t more = 0) {
  return absl::HashOf(static_cast<std::int64_t>(value >> 64), static_cast<std::int64_t>(value),
                      more);
}

}  // namespace

std::optional<bool> try_compare(const Item& left, Comparator comparator, const Item& right,
                                const Collation* collation) {
  const auto [kind, order] = relate_values(left, right, collation);
  const bool needs_order = comparator != Comparator::equal && comparator != Comparator::not_equal;
  if (kind < (needs_order ? ValueRelation::Kind::order : ValueRelation::Kind::equality)) {
    return std::nullopt;
  }
  switch (comparator) {
    case Comparator::equal: return std::is_eq(order);
    case Comparator::not_equal: return !std::is_eq(order);
    case Comparator::less: return std::is_lt(order);
    case Comparator::less_equal: return std::is_lteq(order);
    case Comparator::greater: return std::is_gt(order);
    case Comparator::greater_equal: return std::is_gteq(order);
  }
  return std::nullopt;
}

std::partial_ordering order_values(const Item& left, const Item& right,
                                   const Collation* collation) {
  const auto [kind, order] = relate_values(left, right, collation);
  if (kind != ValueRelation::Kind::order) return std::partial_ordering::unordered;
  if (order == std::partial_ordering::unordered) return is_nan(right) <=> is_nan(left);
  return order;
}

bool same_value(const Item& left, const Item& right, const Collation* collation) {
  return std::is_eq(relate_values(left, right, collation).order) || (is_nan(left) && is_nan(right));
}

std::size_t hash_value(const Item& value, const Collation* collation) {
  const Type type = value.type();
  if (is_numeric(type)) return hash_number(to_double(value));
  if (is_textual(type) && collation != nullptr) return absl::HashOf(collation->key(value.text()));
  if (is_textual(type) || is_binary(type)) return absl::HashOf(value.text());
  if (is_calendar(type)) return hash_wide(Calendar::of(value).instant());
  if (is_duration(type)) {
    const Duration duration = Duration::of(value);
    return hash_wide(duration.nanoseconds(), duration.months());
  }
  return absl::HashOf(value.word());
}

std::size_t hash_value_among_floats(const Item& value, const Collation* collation) {
  if (!is_numeric(value.type())) return hash_value(value, collation);
  return hash_double(static_cast<float>(to_double(value)));
}

bool is_nan(const Item& value) {
  return is_floating(value.type()) && std::isnan(value.as_double());
}

}  // namespace xsparql
