#include <algorithm>

#include "runtime/functions/families.hpp"
#include "runtime/functions/sequences/callback.hpp"
#include "runtime/functions/strings/collation_argument.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/compare.hpp"

namespace xsparql {
namespace {

template <class Value>
using SortKeyFunction = Trailing<Callback<Many<Atomic>(Value)>>;
using SortCollation = Trailing<std::optional<std::string_view>>;

// Each string is collated once, and not in every comparison.
Sequence with_collation_keys(const Sequence& key, const Collation& collation) {
  Sequence collated;
  for (const Item& part : key) {
    collated.push_back(
        is_textual(part.type()) ? Item::of_text(part.type(), collation.key(part.text())) : part);
  }
  return collated;
}

bool sort_key_precedes(const Sequence& a, const Sequence& b) {
  const std::span<const Item> left = a.items();
  const std::span<const Item> right = b.items();
  for (std::size_t i = 0; i < left.size() && i < right.size(); ++i) {
    const std::partial_ordering order = order_values(left[i], right[i], nullptr);
    if (std::is_lt(order) || std::is_gt(order)) return std::is_lt(order);
    if (std::is_eq(order) || same_value(left[i], right[i], nullptr)) continue;
    throw Error("XPTY0004", "sort keys of types {} and {} cannot be put in order",
                type_name(right[i].type()), type_name(left[i].type()));
  }
  return left.size() < right.size();
}

struct KeyedPosition {
  Sequence key;
  std::size_t position;
};

void sort_keyed_positions(const Context& context, std::vector<KeyedPosition>& keyed) {
  std::stable_sort(keyed.begin(), keyed.end(), [&](const KeyedPosition& a, const KeyedPosition& b) {
    context.check_interrupt();
    return sort_key_precedes(a.key, b.key);
  });
}

// The values are the items of a sequence, or the members of an array.
template <class Value>
std::vector<Value> sorted_values(const Call& call, std::span<const Value> values, SortCollation uri,
                                 const SortKeyFunction<Value>& key_of) {
  const Collation* collation = collation_argument(call, uri.value_or(std::nullopt));
  std::vector<KeyedPosition> keyed;
  keyed.reserve(values.size());
  for (const Value& value : values) {
    Sequence key = key_of ? call_back(call, *key_of, value) : atomize(value);
    if (collation != nullptr) key = with_collation_keys(key, *collation);
    keyed.push_back({std::move(key), keyed.size()});
  }
  sort_keyed_positions(call.context, keyed);
  std::vector<Value> sorted;
  sorted.reserve(values.size());
  for (const KeyedPosition& entry : keyed) sorted.push_back(values[entry.position]);
  return sorted;
}

Sequence fn_sort(const Call& call, const Sequence& items, SortCollation uri,
                 const SortKeyFunction<Item>& key_of) {
  return Sequence(sorted_values(call, items.items(), uri, key_of));
}

One<Type::array> array_sort(const Call& call, const Array& array, SortCollation uri,
                            const SortKeyFunction<Sequence>& key_of) {
  return array_item(sorted_values(call, array.members(), uri, key_of));
}

}  // namespace

void add_sort_functions(FunctionLibrary& library) {
  library.add<fn_sort>({"fn:sort", "The items in the order of their values, or of computed keys."});
  library.add<array_sort>(
      {"array:sort", "The members in the order of their values, or of computed keys."});
}

}  // namespace xsparql
