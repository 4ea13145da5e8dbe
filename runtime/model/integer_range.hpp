#pragma once

#include <cstdint>
#include <limits>
#include <optional>

#include "runtime/model/type.hpp"
#include "runtime/model/wide_integer.hpp"

namespace xsparql {

// The values of an integer type. A missing bound is no limit.
struct IntegerRange {
  std::optional<Int128> least;
  std::optional<Int128> most;

  template <class T>
  static constexpr IntegerRange of() {
    return {std::numeric_limits<T>::min(), std::numeric_limits<T>::max()};
  }
};

constexpr IntegerRange integer_range(Type type) {
  switch (type) {
    case Type::non_positive_integer: return {.most = 0};
    case Type::negative_integer: return {.most = -1};
    case Type::non_negative_integer: return {.least = 0};
    case Type::positive_integer: return {.least = 1};
    case Type::xs_long: return IntegerRange::of<std::int64_t>();
    case Type::xs_int: return IntegerRange::of<std::int32_t>();
    case Type::xs_short: return IntegerRange::of<std::int16_t>();
    case Type::xs_byte: return IntegerRange::of<std::int8_t>();
    case Type::unsigned_long: return IntegerRange::of<std::uint64_t>();
    case Type::unsigned_int: return IntegerRange::of<std::uint32_t>();
    case Type::unsigned_short: return IntegerRange::of<std::uint16_t>();
    case Type::unsigned_byte: return IntegerRange::of<std::uint8_t>();
    default: return {};
  }
}

}  // namespace xsparql
