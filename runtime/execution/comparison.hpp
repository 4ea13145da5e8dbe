#pragma once

#include "runtime/functions/static_context.hpp"
#include "runtime/model/item.hpp"
#include "runtime/model/operators.hpp"

// XQuery's comparison of two values, each an atomic value, a term or an annotation. A term compares
// by its typed value or, where that would be an error, by its text.
namespace xsparql::execution {

// `eq`, `lt` and the like.
bool compare_values(const Item& left, Comparator comparator, const Item& right,
                    const StaticContext& statics);
// One pair of `=`, `<` and the like.
bool compare_general(const Item& left, Comparator comparator, const Item& right,
                     const StaticContext& statics);

// The type to which a general comparison casts an untyped value that meets this one.
Type untyped_target(Type other);

// A string, an untyped value or a plain literal. Any two of these compare by their texts.
inline bool compares_as_text(const Item& item) {
  return is_textual(item.type()) ||
         (item.type() == Type::literal && item.datatype() == Type::string);
}

// Whether two values of SPARQL variables are the same. Each is a term, an annotation or absent.
bool same_binding(const Item& left, const Item& right);

}  // namespace xsparql::execution
