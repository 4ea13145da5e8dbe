#pragma once

#include <cstdint>
#include <utility>

namespace xsparql {

// Why a cast or a calculation has no result.
enum class ValueFault : std::uint8_t {
  none,
  type,
  malformed,
  unbound_prefix,
  not_a_number,
  not_finite,
  division_by_zero,
  integer_range,
  calendar_range,
  duration_range,
};

// A value, or the fault that prevents it. Casts and operators run for each row and SPARQL drops
// their errors, so a fault becomes an exception only for a caller that wants one.
template <class T>
class Checked {
 public:
  Checked(T value) : value_(std::move(value)) {}
  Checked(ValueFault fault) : fault_(fault) {}

  explicit operator bool() const { return fault_ == ValueFault::none; }
  ValueFault fault() const { return fault_; }
  // A default T if there is a fault.
  const T& operator*() const& { return value_; }
  T operator*() && { return std::move(value_); }
  const T* operator->() const { return &value_; }

 private:
  T value_{};
  ValueFault fault_ = ValueFault::none;
};

}  // namespace xsparql
