#include <algorithm>

#include "runtime/functions/collections/nested_items.hpp"
#include "runtime/functions/families.hpp"
#include "runtime/functions/sequences/callback.hpp"
#include "runtime/model/interruption.hpp"

namespace xsparql {
namespace {

using ArrayValue = One<Type::array>;

std::vector<Sequence> copy_members(const Array& array) {
  return {array.members().begin(), array.members().end()};
}

// The offset from 0 of the member at a position, which must exist.
std::size_t member_offset(const Array& array, std::int64_t position) {
  return static_cast<std::size_t>(&array.at(position) - array.members().data());
}

// The same, but the position may also be the one after the last member.
std::size_t gap_offset(const Array& array, std::int64_t position) {
  const std::size_t size = array.members().size();
  return position == static_cast<std::int64_t>(size) + 1 ? size : member_offset(array, position);
}

std::int64_t array_size(const Array& array) {
  return static_cast<std::int64_t>(array.members().size());
}

Sequence array_get(const Array& array, std::int64_t position) { return array.at(position); }

ArrayValue array_put(const Array& array, std::int64_t position, Sequence member) {
  const std::size_t offset = member_offset(array, position);
  std::vector<Sequence> members = copy_members(array);
  members[offset] = std::move(member);
  return array_item(std::move(members));
}

ArrayValue array_append(const Array& array, Sequence member) {
  return array.append(std::move(member));
}

ArrayValue array_subarray(const Array& array, std::int64_t first, Trailing<std::int64_t> length) {
  const std::size_t start = gap_offset(array, first);
  const std::size_t available = array.members().size() - start;
  if (!length) return array.slice(start, available);
  if (*length < 0) throw Error("FOAY0002", "a subarray cannot have the length {}", *length);
  if (static_cast<std::size_t>(*length) > available) {
    throw Error("FOAY0001", "an array of size {} has no subarray of length {} at position {}",
                array.members().size(), *length, first);
  }
  return array.slice(start, static_cast<std::size_t>(*length));
}

ArrayValue array_remove(const Array& array, const Many<Integer>& positions) {
  const std::span<const Sequence> members = array.members();
  if (positions.is_single()) {
    const std::size_t offset = member_offset(array, to_int64_saturated(positions.first()));
    if (offset == 0) return array.slice(1, members.size() - 1);
    if (offset == members.size() - 1) return array.slice(0, offset);
  }
  std::vector<bool> is_removed(members.size());
  for (const Item& position : positions) {
    is_removed[member_offset(array, to_int64_saturated(position))] = true;
  }
  std::vector<Sequence> kept;
  for (std::size_t i = 0; i < members.size(); ++i) {
    if (!is_removed[i]) kept.push_back(members[i]);
  }
  return array_item(std::move(kept));
}

ArrayValue array_insert_before(const Array& array, std::int64_t position, Sequence member) {
  const auto offset = static_cast<std::ptrdiff_t>(gap_offset(array, position));
  if (offset == array_size(array)) return array.append(std::move(member));
  std::vector<Sequence> members = copy_members(array);
  members.insert(members.begin() + offset, std::move(member));
  return array_item(std::move(members));
}

Sequence array_head(const Array& array) { return array.at(1); }

ArrayValue array_tail(const Array& array) {
  if (array.members().empty()) throw Error("FOAY0001", "an empty array has no tail");
  return array.slice(1, array.members().size() - 1);
}

ArrayValue array_reverse(const Array& array) {
  return array_item({array.members().rbegin(), array.members().rend()});
}

ArrayValue array_join(const Many<ArrayValue>& arrays) {
  // As in a loop that grows an array, which copying would make quadratic.
  if (arrays.size() == 2 && array_size(arrays[1].object<Array>()) == 1) {
    return arrays[0].object<Array>().append(arrays[1].object<Array>().at(1));
  }
  std::vector<Sequence> joined;
  for (const Item& array : arrays) {
    const std::span<const Sequence> members = array.object<Array>().members();
    joined.insert(joined.end(), members.begin(), members.end());
  }
  return array_item(std::move(joined));
}

ArrayValue array_for_each(const Call& call, const Array& array,
                          const Callback<Sequence(Sequence)>& action) {
  std::vector<Sequence> results;
  results.reserve(array.members().size());
  for (const Sequence& member : array.members()) results.push_back(call_back(call, action, member));
  return array_item(std::move(results));
}

ArrayValue array_filter(const Call& call, const Array& array,
                        const Callback<bool(Sequence)>& test) {
  std::vector<Sequence> kept;
  for (const Sequence& member : array.members()) {
    if (call_back(call, test, member).first().as_boolean()) kept.push_back(member);
  }
  return array_item(std::move(kept));
}

Sequence array_fold_left(const Call& call, const Array& array, Sequence result,
                         const Callback<Sequence(Sequence, Sequence)>& step) {
  for (const Sequence& member : array.members()) {
    result = call_back(call, step, std::move(result), member);
  }
  return result;
}

Sequence array_fold_right(const Call& call, const Array& array, Sequence result,
                          const Callback<Sequence(Sequence, Sequence)>& step) {
  for (std::size_t i = array.members().size(); i-- > 0;) {
    result = call_back(call, step, array.members()[i], std::move(result));
  }
  return result;
}

ArrayValue array_for_each_pair(const Call& call, const Array& left, const Array& right,
                               const Callback<Sequence(Sequence, Sequence)>& action) {
  std::vector<Sequence> results(std::min(left.members().size(), right.members().size()));
  for (std::size_t i = 0; i < results.size(); ++i) {
    results[i] = call_back(call, action, left.members()[i], right.members()[i]);
  }
  return array_item(std::move(results));
}

Sequence array_flatten(const Sequence& input) {
  Sequence flat;
  NestedItems items(input);
  while (const Item* item = items.next()) {
    heed_interruption();
    if (item->type() == Type::array) {
      items.open(item->object<Array>());
    } else {
      flat.push_back(*item);
    }
  }
  return flat;
}

}  // namespace

void add_array_functions(FunctionLibrary& library) {
  library.add<array_size>({"array:size", "The number of members in an array."});
  library.add<array_get>({"array:get", "The member at a position, which counts from 1."});
  library.add<array_put>({"array:put", "An array with the member at a position replaced."});
  library.add<array_append>({"array:append", "An array with one more member at its end."});
  library.add<array_subarray>(
      {"array:subarray", "The members from a position on, all of them or so many."});
  library.add<array_remove>({"array:remove", "An array without the members at these positions."});
  library.add<array_insert_before>(
      {"array:insert-before", "An array with a member added at a position."});
  library.add<array_head>({"array:head", "The first member of an array."});
  library.add<array_tail>({"array:tail", "An array without its first member."});
  library.add<array_reverse>({"array:reverse", "The members from last to first."});
  library.add<array_join>({"array:join", "One array with the members of several."});
  library.add<array_for_each>(
      {"array:for-each", "An array of the results of calling a function on each member."});
  library.add<array_filter>({"array:filter", "The members of which a function is true."});
  library.add<array_fold_left>(
      {"array:fold-left", "Combines a starting value with each member, from first to last."});
  library.add<array_fold_right>(
      {"array:fold-right", "Combines a starting value with each member, from last to first."});
  library.add<array_for_each_pair>(
      {"array:for-each-pair",
       "Calls a function on the two members at each position of two arrays."});
  library.add<array_flatten>(
      {"array:flatten", "The items, with each array at any depth replaced by its members."});
}

}  // namespace xsparql
