#include "runtime/execution/comparison.hpp"

#include "runtime/annotations/annotation.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/cast.hpp"
#include "runtime/model/compare.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/term.hpp"

namespace xsparql::execution {
namespace {

[[noreturn]] void throw_incomparable(const Item& left, const Item& right) {
  const bool mixes_text = is_textual(left.type()) != is_textual(right.type());
  throw Error("XPTY0004", "cannot compare {} with {}", describe(left), describe(right))
      .hint(mixes_text ? "convert one of them, as in xs:integer(...) or string(...)" : "");
}

bool compare_annotations(const Item& left, Comparator comparator, const Item& right) {
  const bool is_equal = annotations::equal(left, right);
  switch (comparator) {
    case Comparator::equal: return is_equal;
    case Comparator::not_equal: return !is_equal;
    case Comparator::less: return !is_equal && annotations::is_below(left, right);
    case Comparator::less_equal: return annotations::is_below(left, right);
    case Comparator::greater: return !is_equal && annotations::is_below(right, left);
    case Comparator::greater_equal: return annotations::is_below(right, left);
  }
  return false;
}

bool are_annotations(const Item& left, const Item& right) {
  return left.type() == Type::annotation && right.type() == Type::annotation;
}

Item text_reading(const Item& item) {
  return is_term(item.type()) ? term_text(item, Type::untyped_atomic) : atomize_item(item);
}

using Caster = Item (*)(const Item&, Type, const Namespaces*);

// Nothing if the types do not allow it, or if the caster gives nothing.
std::optional<bool> compare_casting(const Item& left, Comparator comparator, const Item& right,
                                    const StaticContext& statics, Caster caster) {
  const auto meet = [&](const Item& value, const Item& other) {
    if (value.type() != Type::untyped_atomic || is_textual(other.type())) return value;
    return caster(value, untyped_target(other.type()), &statics.namespaces);
  };
  const Item a = meet(left, right);
  const Item b = meet(right, left);
  if (a.is_absent() || b.is_absent()) return std::nullopt;
  return try_compare(a, comparator, b, statics.collation);
}

}  // namespace

Type untyped_target(Type other) {
  if (is_numeric(other)) return Type::xs_double;
  return is_duration(other) ? other : primitive_type(other);
}

bool compare_values(const Item& left, Comparator comparator, const Item& right,
                    const StaticContext& statics) {
  std::optional<bool> result;
  if (is_atomic(left.type()) && is_atomic(right.type())) {
    result = try_compare(left, comparator, right, statics.collation);
  } else if (are_annotations(left, right)) {
    result = compare_annotations(left, comparator, right);
  } else {
    result = try_compare(atomize_item(left), comparator, atomize_item(right), statics.collation);
    if (!result) {
      result = try_compare(text_reading(left), comparator, text_reading(right), statics.collation);
    }
  }
  if (!result) throw_incomparable(left, right);
  return *result;
}

bool compare_general(const Item& left, Comparator comparator, const Item& right,
                     const StaticContext& statics) {
  std::optional<bool> result;
  if (is_atomic(left.type()) && is_atomic(right.type())) {
    const bool needs_cast =
        (left.type() == Type::untyped_atomic) != (right.type() == Type::untyped_atomic);
    result = needs_cast ? compare_casting(left, comparator, right, statics, cast)
                        : try_compare(left, comparator, right, statics.collation);
  } else if (are_annotations(left, right)) {
    result = compare_annotations(left, comparator, right);
  } else {
    result =
        compare_casting(atomize_item(left), comparator, atomize_item(right), statics, try_cast);
    if (!result) {
      result = compare_casting(text_reading(left), comparator, text_reading(right), statics, cast);
    }
  }
  if (!result) throw_incomparable(left, right);
  return *result;
}

bool same_binding(const Item& left, const Item& right) {
  if (are_annotations(left, right)) return annotations::equal(left, right);
  if (left.type() == Type::annotation || right.type() == Type::annotation) {
    return same_term(to_term(left), to_term(right));
  }
  return same_term(left, right);
}

}  // namespace xsparql::execution
