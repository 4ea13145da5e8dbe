#include "runtime/functions/collections/nested_items.hpp"
#include "runtime/functions/families.hpp"
#include "runtime/functions/sequences/callback.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/interruption.hpp"

namespace xsparql {
namespace {

using MapValue = One<Type::map>;

enum class MergePolicy : std::uint8_t { use_first, use_last, combine, reject };

MergePolicy duplicates_option(const Map& options) {
  const Sequence* given = options.find(Item::string("duplicates"));
  if (given == nullptr) return MergePolicy::use_first;
  Sequence value = *given;
  coerce(value, SequenceType::of(Type::string), {.name = Name("", "duplicates")});
  const std::string_view policy = value.first().text();
  if (policy == "use-first" || policy == "use-any") return MergePolicy::use_first;
  if (policy == "use-last") return MergePolicy::use_last;
  if (policy == "combine") return MergePolicy::combine;
  if (policy == "reject") return MergePolicy::reject;
  throw Error("FOJS0005", "the option `duplicates` cannot be {}", excerpt(policy))
      .hint("use use-first, use-last, use-any, combine or reject");
}

[[noreturn]] void reject_duplicate_key(const Item& key) {
  throw Error("FOJS0003", "the maps to merge share the key {}", describe(key));
}

void merge_entry(MapBuilder& merged, const Item& key, const Sequence& value, MergePolicy policy) {
  if (policy == MergePolicy::use_last) return merged.put(key, value);
  const auto [earlier, is_new] = merged.entry(key);
  if (!is_new && policy == MergePolicy::reject) reject_duplicate_key(key);
  if (is_new || policy == MergePolicy::combine) earlier.append(value);
}

void merge_entry(Item& merged, const Item& key, const Sequence& value, MergePolicy policy) {
  const Sequence* earlier = merged.object<Map>().find(key);
  if (earlier != nullptr && policy == MergePolicy::reject) reject_duplicate_key(key);
  if (earlier != nullptr && policy == MergePolicy::use_first) return;
  Sequence combined = earlier != nullptr && policy == MergePolicy::combine ? *earlier : Sequence();
  combined.append(value);
  merged = merged.object<Map>().put(key, std::move(combined));
}

template <class Target>
void merge_maps(Target& merged, std::span<const Item> maps, MergePolicy policy) {
  for (const Item& map : maps) {
    map.object<Map>().for_each(
        [&](const Item& key, const Sequence& value) { merge_entry(merged, key, value, policy); });
  }
}

// Whether the others add so little that editing the first is quicker than copying it.
bool first_map_dominates(const Sequence& maps) {
  constexpr std::size_t cost_of_edit = 16;
  if (maps.empty()) return false;
  std::size_t added = 0;
  for (const Item& map : maps.items().subspan(1)) added += map.object<Map>().size();
  return added * cost_of_edit <= maps.first().object<Map>().size();
}

MapValue map_merge(const Many<MapValue>& maps, const Trailing<MapValue>& options) {
  const MergePolicy policy =
      options ? duplicates_option(options->object<Map>()) : MergePolicy::use_first;
  if (first_map_dominates(maps)) {
    Item edited = maps.first();
    merge_maps(edited, maps.items().subspan(1), policy);
    return edited;
  }
  MapBuilder merged;
  merge_maps(merged, maps.items(), policy);
  return std::move(merged).finish();
}

std::int64_t map_size(const Map& map) { return static_cast<std::int64_t>(map.size()); }

Many<Atomic> map_keys(const Map& map) {
  Sequence keys;
  map.for_each([&](const Item& key, const Sequence&) { keys.push_back(key); });
  return keys;
}

bool map_contains(const Map& map, const Atomic& key) { return map.find(key) != nullptr; }

Sequence map_get(const Map& map, const Atomic& key) {
  const Sequence* value = map.find(key);
  return value == nullptr ? Sequence() : *value;
}

One<Type::array> map_find(const Sequence& input, const Atomic& key) {
  std::vector<Sequence> found;
  NestedItems items(input);
  while (const Item* item = items.next()) {
    heed_interruption();
    if (item->type() == Type::array) items.open(item->object<Array>());
    if (item->type() != Type::map) continue;
    if (const Sequence* value = item->object<Map>().find(key)) found.push_back(*value);
    items.open(item->object<Map>());
  }
  return array_item(std::move(found));
}

MapValue map_put(const Map& map, Atomic key, Sequence value) {
  return map.put(std::move(key), std::move(value));
}

MapValue map_entry(Atomic key, Sequence value) {
  MapBuilder builder;
  builder.put(std::move(key), std::move(value));
  return std::move(builder).finish();
}

MapValue map_remove(MapValue map, const Many<Atomic>& keys) {
  for (const Item& key : keys) map = map.object<Map>().remove(key);
  return map;
}

Sequence map_for_each(const Call& call, const Map& map,
                      const Callback<Sequence(Atomic, Sequence)>& action) {
  Sequence results;
  map.for_each([&](const Item& key, const Sequence& value) {
    results.append(call_back(call, action, key, value));
  });
  return results;
}

}  // namespace

void add_map_functions(FunctionLibrary& library) {
  library.add<map_merge>(
      {"map:merge", "One map with the entries of several; an option settles shared keys."});
  library.add<map_size>({"map:size", "The number of entries in a map."});
  library.add<map_keys>({"map:keys", "The keys of a map, in the order in which they were added."});
  library.add<map_contains>({"map:contains", "Whether a map has a key."});
  library.add<map_get>({"map:get", "The value that a map has for a key, or nothing."});
  library.add<map_find>(
      {"map:find", "An array of a key's values, from all the maps at any depth of the input."});
  library.add<map_put>({"map:put", "A map with one entry added or replaced."});
  library.add<map_entry>({"map:entry", "A map of one entry."});
  library.add<map_remove>({"map:remove", "A map without these keys."});
  library.add<map_for_each>(
      {"map:for-each", "The results of calling a function on each key and its value."});
}

}  // namespace xsparql
