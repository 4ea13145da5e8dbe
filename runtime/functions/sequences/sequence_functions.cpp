#include <absl/container/flat_hash_set.h>

#include <algorithm>

#include "runtime/functions/binding.hpp"
#include "runtime/functions/families.hpp"
#include "runtime/functions/sequences/deep_equal.hpp"
#include "runtime/functions/strings/collation_argument.hpp"
#include "runtime/functions/strings/text_operations.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/compare.hpp"
#include "runtime/sources/context.hpp"

namespace xsparql {
namespace {

bool fn_true() { return true; }
bool fn_false() { return false; }
bool fn_boolean(const Sequence& items) { return effective_boolean_value(items); }
bool fn_not(const Sequence& items) { return !effective_boolean_value(items); }

Many<Atomic> fn_data(const Sequence& items) { return atomize(items); }

bool fn_empty(const Sequence& items) { return items.empty(); }
bool fn_exists(const Sequence& items) { return !items.empty(); }
std::int64_t fn_count(const Sequence& items) { return static_cast<std::int64_t>(items.size()); }

Sequence items_from(const Sequence& items, std::size_t start) {
  return items.slice(start, items.size() - start);
}

std::optional<Item> fn_head(const Sequence& items) {
  return items.empty() ? std::nullopt : std::optional(items.first());
}

Sequence fn_tail(const Sequence& items) { return items_from(items, items.empty() ? 0 : 1); }

Sequence fn_insert_before(const Sequence& items, std::int64_t position, const Sequence& added) {
  if (added.empty()) return items;
  const auto before =
      static_cast<std::size_t>(std::clamp<std::int64_t>(position, 1, fn_count(items) + 1) - 1);
  Sequence result = items.slice(0, before);
  result.append(added);
  result.append(items_from(items, before));
  return result;
}

Sequence fn_remove(const Sequence& items, std::int64_t position) {
  if (position < 1 || position > fn_count(items)) return items;
  Sequence result = items.slice(0, static_cast<std::size_t>(position - 1));
  result.append(items_from(items, static_cast<std::size_t>(position)));
  return result;
}

Sequence fn_reverse(const Sequence& items) {
  if (items.size() < 2) return items;
  return Sequence(std::vector<Item>(items.items().rbegin(), items.items().rend()));
}

Sequence fn_subsequence(const Sequence& items, double first, Trailing<double> length) {
  const PositionRange range = length ? select_positions(first, *length, items.size())
                                     : select_positions(first, items.size());
  return items.slice(range.start, range.count);
}

Sequence fn_unordered(Sequence items) { return items; }

Many<Atomic> fn_distinct_values(const Call& call, const Many<Atomic>& values, CollationUri uri) {
  const Collation* collation = collation_argument(call, uri);
  if (values.size() < 2) return values;
  const bool has_float = std::any_of(values.begin(), values.end(), [](const Item& value) {
    return value.type() == Type::xs_float;
  });
  const auto hash = [&](const Item* value) {
    return has_float ? hash_value_among_floats(*value, collation) : hash_value(*value, collation);
  };
  const auto equal = [&](const Item* a, const Item* b) { return same_value(*a, *b, collation); };
  absl::flat_hash_set<const Item*, decltype(hash), decltype(equal)> seen(0, hash, equal);
  Sequence distinct;
  for (const Item& value : values) {
    call.context.check_interrupt();
    if (seen.insert(&value).second) distinct.push_back(value);
  }
  return distinct;
}

Many<Integer> fn_index_of(const Call& call, const Many<Atomic>& values, const Atomic& wanted,
                          CollationUri uri) {
  const Collation* collation = collation_argument(call, uri);
  Sequence positions;
  std::int64_t position = 0;
  for (const Item& value : values) {
    call.context.check_interrupt();
    ++position;
    if (try_compare(value, Comparator::equal, wanted, collation).value_or(false)) {
      positions.push_back(Item::integer(position));
    }
  }
  return positions;
}

bool fn_deep_equal(const Call& call, const Sequence& left, const Sequence& right,
                   CollationUri uri) {
  return deep_equal(left, right, collation_argument(call, uri));
}

std::optional<Item> fn_zero_or_one(const Sequence& items) {
  if (items.size() > 1) throw Error("FORG0003", "zero-or-one is given {}", describe(items));
  return fn_head(items);
}

Some<Item> fn_one_or_more(Sequence items) {
  if (items.empty()) throw Error("FORG0004", "one-or-more is given an empty sequence");
  return items;
}

Item fn_exactly_one(Sequence items) {
  if (!items.is_single()) throw Error("FORG0005", "exactly-one is given {}", describe(items));
  return std::move(items).take_first();
}

}  // namespace

void add_sequence_functions(FunctionLibrary& library) {
  library.add<fn_true>({"fn:true", "The value true."});
  library.add<fn_false>({"fn:false", "The value false."});
  library.add<fn_boolean>({"fn:boolean", "Whether a value counts as true in a condition."});
  library.add<fn_not>({"fn:not", "Whether a value counts as false in a condition."});
  library.add<fn_data>({.name = "fn:data",
                        .summary = "The atomic values of nodes, arrays and RDF terms.",
                        .focus = Focus::item});
  library.add<fn_empty>({"fn:empty", "Whether a sequence has no item."});
  library.add<fn_exists>({"fn:exists", "Whether a sequence has any item."});
  library.add<fn_count>({"fn:count", "The number of items in a sequence."});
  library.add<fn_head>({"fn:head", "The first item of a sequence."});
  library.add<fn_tail>({"fn:tail", "A sequence without its first item."});
  library.add<fn_insert_before>({"fn:insert-before", "A sequence with items added at a position."});
  library.add<fn_remove>({"fn:remove", "A sequence without the item at a position."});
  library.add<fn_reverse>({"fn:reverse", "The items from last to first."});
  library.add<fn_subsequence>(
      {"fn:subsequence", "The items from a position on, all of them or so many."});
  library.add<fn_unordered>({"fn:unordered", "The same items, for when any order will do."});
  library.add<fn_distinct_values>(
      {"fn:distinct-values", "The values, each only where it first occurs."});
  library.add<fn_index_of>({"fn:index-of", "The positions at which a value occurs."});
  library.add<fn_deep_equal>(
      {"fn:deep-equal", "Whether two sequences have equal items with equal contents."});
  library.add<fn_zero_or_one>({"fn:zero-or-one", "Its argument, which must not be several items."});
  library.add<fn_one_or_more>({"fn:one-or-more", "Its argument, which must not be empty."});
  library.add<fn_exactly_one>({"fn:exactly-one", "Its argument, which must be one item."});
}

}  // namespace xsparql
