#include "runtime/model/map_key.hpp"

#include <absl/hash/hash.h>

#include <cmath>

#include "runtime/model/calendar.hpp"
#include "runtime/model/cast.hpp"
#include "runtime/model/compare.hpp"
#include "runtime/model/decimal.hpp"

namespace xsparql {
namespace {

bool is_word_integer(const Item& key) { return is_integer(key.type()) && !key.has_object(); }

bool same_number_key(const Item& a, const Item& b) {
  if (is_word_integer(a) && is_word_integer(b)) return a.word() == b.word();
  if (is_floating(a.type()) == is_floating(b.type())) return same_value(a, b, nullptr);
  const Item& floating = is_floating(a.type()) ? a : b;
  const Item& decimal = is_floating(a.type()) ? b : a;
  return std::isfinite(floating.as_double()) &&
         Decimal::exactly(floating.as_double()) == Decimal::of(decimal);
}

std::optional<std::int64_t> number_as_word(const Item& number) {
  constexpr double limit = 0x1p63;
  if (is_word_integer(number)) return number.word();
  if (!is_floating(number.type())) return Decimal::of(number).to_int64();
  const double value = number.as_double();
  if (value != std::trunc(value) || value < -limit || value >= limit) return std::nullopt;
  return static_cast<std::int64_t>(value);
}

// Not all as doubles, since many 64-bit identifiers share their nearest one.
std::size_t hash_number_key(const Item& key) {
  if (const std::optional<std::int64_t> word = number_as_word(key)) return absl::HashOf(*word);
  return is_nan(key) ? 0 : absl::HashOf(to_double(key));
}

}  // namespace

bool same_key(const Item& a, const Item& b) {
  if (is_textual(a.type())) return is_textual(b.type()) && a.text() == b.text();
  if (is_numeric(a.type())) return is_numeric(b.type()) && same_number_key(a, b);
  if (is_textual(b.type()) || !same_value(a, b, nullptr)) return false;
  return !is_calendar(a.type()) ||
         Calendar::of(a).zone().has_value() == Calendar::of(b).zone().has_value();
}

std::size_t hash_key(const Item& key) {
  if (is_textual(key.type())) return absl::HashOf(key.text());
  if (is_numeric(key.type())) return hash_number_key(key);
  return hash_value(key, nullptr);
}

}  // namespace xsparql
