#include "runtime/model/map.hpp"

#include <absl/container/inlined_vector.h>

#include <bit>
#include <mutex>

#include "runtime/model/map_key.hpp"
#include "runtime/model/map_trie.hpp"

// A map that is built in one go is a FlatMap, which is the cheapest to make and to read. Editing a
// small one copies it, and editing a large one gives a TrieMap.
namespace xsparql {
namespace {

Item item_of_map(const Map& map) { return Item::of_object(Type::map, map); }

}  // namespace

class TrieMap final : public Map {
 public:
  explicit TrieMap(MapTrie trie) : trie_(std::move(trie)) {}

  std::size_t size() const override { return trie_.size(); }
  const Sequence* find(const Item& key) const override { return trie_.find(key); }
  void for_each(Visitor visit) const override { trie_.for_each(visit); }

  Item put(Item key, Sequence value) const override {
    MapTrie edited = trie_;
    edited.put(std::move(key), std::move(value));
    return item_of_map(*make<TrieMap>(std::move(edited)));
  }

  Item remove(const Item& key) const override {
    if (find(key) == nullptr) return item_of_map(*this);
    MapTrie edited = trie_;
    edited.remove(key);
    return item_of_map(*make<TrieMap>(std::move(edited)));
  }

 private:
  MapTrie trie_;
};

class FlatMap : public Map {
 public:
  struct Entry {
    Item key;
    Sequence value;
  };

  std::size_t size() const override { return entries_.size(); }

  const Sequence* find(const Item& key) const override {
    const std::size_t position = position_of(key);
    return position == size() ? nullptr : &entries_[position].value;
  }

  void for_each(Visitor visit) const override {
    for (const Entry& entry : entries_) visit(entry.key, entry.value);
  }

  Item put(Item key, Sequence value) const override {
    if (!is_small()) return as_trie().put(std::move(key), std::move(value));
    const Ref<FlatMap> copy = make<FlatMap>();
    copy->entries_ = entries_;
    Entry& entry = copy->entry_for(key);
    entry = {std::move(key), std::move(value)};
    return item_of_map(*copy);
  }

  Item remove(const Item& key) const override {
    const std::size_t position = position_of(key);
    if (position == size()) return item_of_map(*this);
    if (!is_small()) return as_trie().remove(key);
    const Ref<FlatMap> copy = make<FlatMap>();
    copy->entries_ = entries_;
    copy->entries_.erase(copy->entries_.begin() + position);
    return item_of_map(*copy);
  }

  // Adds one if the key is new. Only for a map that is not shared yet.
  Entry& entry_for(const Item& key) {
    if (is_small()) {
      if (const std::size_t position = position_of(key); position < size()) {
        return entries_[position];
      }
    } else {
      const auto hash = static_cast<std::uint32_t>(hash_key(key));
      Slot& slot = index_[slot_of(key, hash)];
      if (slot.is_used()) return entries_[slot.position];
      slot = {static_cast<std::uint32_t>(size()), hash};
    }
    entries_.push_back({key, {}});
    if (size() > most_without_index && size() * 2 > index_.size()) grow_index();
    return entries_.back();
  }

 private:
  // Comparing this many keys takes no longer than building an index saves.
  static constexpr std::size_t most_without_index = 12;

  struct Slot {
    static constexpr std::uint32_t unused = 0xFFFFFFFF;
    bool is_used() const { return position != unused; }

    std::uint32_t position = unused;
    std::uint32_t hash = 0;
  };

  bool is_small() const { return index_.empty(); }

  // The size, if the key is not there.
  std::size_t position_of(const Item& key) const {
    if (!is_small()) {
      const Slot slot = index_[slot_of(key, static_cast<std::uint32_t>(hash_key(key)))];
      return slot.is_used() ? slot.position : size();
    }
    std::size_t position = 0;
    while (position < entries_.size() && !same_key(entries_[position].key, key)) ++position;
    return position;
  }

  // The key's slot, or the unused one that it would take.
  std::size_t slot_of(const Item& key, std::uint32_t hash) const {
    const std::size_t mask = index_.size() - 1;
    for (std::size_t at = hash & mask;; at = (at + 1) & mask) {
      const Slot slot = index_[at];
      if (!slot.is_used()) return at;
      if (slot.hash == hash && same_key(entries_[slot.position].key, key)) return at;
    }
  }

  void grow_index() {
    const std::vector<Slot> old =
        std::exchange(index_, std::vector<Slot>(std::bit_ceil(size() * 2)));
    const auto place = [&](Slot slot) {
      index_[slot_of(entries_[slot.position].key, slot.hash)] = slot;
    };
    for (const Slot slot : old) {
      if (slot.is_used()) place(slot);
    }
    for (std::uint32_t position = 0; old.empty() && position < size(); ++position) {
      place({position, static_cast<std::uint32_t>(hash_key(entries_[position].key))});
    }
  }

  // It is kept, as one map is often the start of many edits.
  const TrieMap& as_trie() const {
    std::call_once(has_trie_, [&] {
      MapTrie trie;
      for (const Entry& entry : entries_) trie.put(entry.key, entry.value);
      trie_ = make<TrieMap>(std::move(trie));
    });
    return *trie_;
  }

  mutable std::once_flag has_trie_;
  mutable Ref<TrieMap> trie_;
  absl::InlinedVector<Entry, 4> entries_;
  // Open addressing, at most half full.
  std::vector<Slot> index_;
};

struct MapBuilder::State final : FlatMap {};

MapBuilder::MapBuilder() : state_(std::make_unique<State>()) {}
MapBuilder::MapBuilder(MapBuilder&& other) noexcept = default;
MapBuilder& MapBuilder::operator=(MapBuilder&& other) noexcept = default;
MapBuilder::~MapBuilder() = default;

std::pair<Sequence&, bool> MapBuilder::entry(const Item& key) {
  const std::size_t old_size = state_->size();
  Sequence& value = state_->entry_for(key).value;
  return {value, state_->size() > old_size};
}

void MapBuilder::put(Item key, Sequence value) {
  FlatMap::Entry& entry = state_->entry_for(key);
  entry = {std::move(key), std::move(value)};
}

Item MapBuilder::finish() && { return item_of_map(*state_.release()); }

}  // namespace xsparql
