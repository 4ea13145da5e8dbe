#pragma once

#include <cstdint>

// The operators and kinds that the syntax, the IR and the values all speak of.
namespace xsparql {

enum class Comparator : std::uint8_t { equal, not_equal, less, less_equal, greater, greater_equal };

// The one that holds with the operands swapped.
constexpr Comparator mirrored(Comparator comparator) {
  switch (comparator) {
    case Comparator::less: return Comparator::greater;
    case Comparator::less_equal: return Comparator::greater_equal;
    case Comparator::greater: return Comparator::less;
    case Comparator::greater_equal: return Comparator::less_equal;
    default: return comparator;
  }
}

enum class Arithmetic : std::uint8_t { add, subtract, multiply, divide, integer_divide, modulo };

enum class NodeKind : std::uint8_t {
  document,
  element,
  text,
  comment,
  processing_instruction,
  attribute,
  namespace_binding,
};

// The reverse axes come last.
enum class Axis : std::uint8_t {
  self,
  child,
  attribute,
  descendant,
  descendant_or_self,
  following_sibling,
  following,
  parent,
  ancestor,
  ancestor_or_self,
  preceding_sibling,
  preceding,
};
constexpr bool is_reverse(Axis axis) { return axis >= Axis::parent; }

enum class Occurrence : std::uint8_t { none, one, optional, any, some };  // (), T, T?, T*, T+

enum class Direction : std::uint8_t { ascending, descending };

// A consumer's answer to a stream.
enum class Flow : std::uint8_t { more, stop };

}  // namespace xsparql
