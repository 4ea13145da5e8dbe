#include "runtime/model/map_key.hpp"

#include <absl/hash/hash.h>

#include <cmath>

#include "runtime/model/cast.hpp"
#include "runtime/model/compare.hpp"

namespace xsparql {
namespace {

bool is_word_integer(const Item& key) { return is_integer(key.type()) && !key.has_object(); }

bool same_number_key(const Item& a, const Item& b) {
  if (is_word_integer(a) && is_word_integer(b)) return a.word() == b.word();
  if (is_floating(a.type()) == is_floating(b.type())) return same_value(a, b, nullptr);
  const Item& floating = is_floating(a.type()) ? a : b;
  const Item& decimal = is_floating(a.type()) ? b : a;
  return std::isfinite(floating.as_double()) &&
         same_value(cast(floating, Type::decimal), decimal, nullptr);
}

// A whole number hashes as an integer, as many integers share their nearest double.
std::size_t hash_number_key(const Item& key) {
  constexpr double word_limit = 0x1p63;
  if (is_word_integer(key)) return absl::Hash<std::int64_t>()(key.word());
  const double value = to_double(key);
  if (std::isnan(value)) return 0;
  if (value != std::trunc(value) || std::abs(value) > word_limit) {
    return absl::Hash<double>()(value);
  }
  const Item whole = cast(key, Type::integer);
  return is_word_integer(whole) ? hash_number_key(whole) : absl::Hash<double>()(value);
}

// The canonical text ends in Z or in ±hh:mm.
bool key_has_timezone(const Item& key) {
  std::string text;
  append_canonical(text, key);
  const std::size_t size = text.size();
  return text.back() == 'Z' || (size > 6 && text[size - 3] == ':' && text[size - 6] != ':' &&
                                (text[size - 6] == '+' || text[size - 6] == '-'));
}

}  // namespace

bool same_key(const Item& a, const Item& b) {
  if (is_textual(a.type())) return is_textual(b.type()) && a.text() == b.text();
  if (is_numeric(a.type())) return is_numeric(b.type()) && same_number_key(a, b);
  if (is_textual(b.type()) || !same_value(a, b, nullptr)) return false;
  return !is_calendar(a.type()) || key_has_timezone(a) == key_has_timezone(b);
}

std::size_t hash_key(const Item& key) {
  if (is_textual(key.type())) return absl::Hash<std::string_view>()(key.text());
  if (is_numeric(key.type())) return hash_number_key(key);
  return absl::Hash<std::size_t>()(hash_value(key, nullptr));
}

}  // namespace xsparql
