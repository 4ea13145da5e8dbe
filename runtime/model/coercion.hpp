#pragma once

#include "runtime/model/sequence_type.hpp"

namespace xsparql {

// What a value is for, to name it in a type error.
struct Role {
  enum class Kind : std::uint8_t { argument, result, variable, treat, context_item, operand };
  Kind kind = Kind::operand;
  Name name;  // Of the function, variable or operator.
  std::size_t position = 0;
};

// How a term becomes an xs:anyAtomicType.
enum class TermReading : std::uint8_t { value, spelling };

// Applies the function conversion rules, in place: atomizes, casts untyped values, promotes numbers
// and adapts functions. A term whose value does not fit is tried again as its text.
void coerce(Sequence& value, const SequenceType& type, const Role& role,
            TermReading reading = TermReading::value);

// Throws unless the value matches as it is.
void require_type(const Sequence& value, const SequenceType& type, const Role& role);

}  // namespace xsparql
