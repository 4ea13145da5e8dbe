#include "runtime/model/map_trie.hpp"

#include <absl/container/inlined_vector.h>

#include <algorithm>
#include <array>

#include "runtime/model/map_key.hpp"

namespace xsparql {
namespace {

using TrieCell = MapTrie::Cell;

struct RankedEntry {
  Item key;
  Sequence value;
  std::uint64_t rank;  // Later keys have greater ones.
};

// The entries whose keys have one hash.
struct TrieLeaf final : TrieCell {
  using Entries = absl::InlinedVector<RankedEntry, 1>;
  TrieLeaf(std::size_t key_hash, Entries initial)
      : TrieCell(true), hash(key_hash), entries(std::move(initial)) {}

  Entries::iterator find(const Item& key) {
    return std::find_if(entries.begin(), entries.end(),
                        [&](const RankedEntry& entry) { return same_key(entry.key, key); });
  }

  std::size_t hash;
  Entries entries;
};

// Tells hashes apart by their next four bits.
struct TrieBranch final : TrieCell {
  static constexpr unsigned bits = 4;
  using Children = std::array<Ref<TrieCell>, 1U << bits>;
  explicit TrieBranch(Children initial = {}) : TrieCell(false), children(std::move(initial)) {}

  Ref<TrieCell>& child(std::size_t hash, unsigned depth) {
    return children[(hash >> (depth * bits)) % children.size()];
  }

  Children children;
};

TrieLeaf& as_leaf(TrieCell& cell) { return static_cast<TrieLeaf&>(cell); }
TrieBranch& as_branch(TrieCell& cell) { return static_cast<TrieBranch&>(cell); }

// These two give a cell that may be changed, which is a copy if another trie shares it.
TrieLeaf& own_leaf(Ref<TrieCell>& cell) {
  if (!cell->is_unique()) cell = make<TrieLeaf>(as_leaf(*cell).hash, as_leaf(*cell).entries);
  return as_leaf(*cell);
}

TrieBranch& own_branch(Ref<TrieCell>& cell) {
  if (!cell->is_unique()) cell = make<TrieBranch>(as_branch(*cell).children);
  return as_branch(*cell);
}

// Makes one if there is none.
TrieLeaf& leaf_for(Ref<TrieCell>& cell, std::size_t hash, unsigned depth) {
  if (!cell) cell = make<TrieLeaf>(hash, TrieLeaf::Entries());
  if (cell->is_leaf) {
    const std::size_t other = as_leaf(*cell).hash;
    if (other == hash) return own_leaf(cell);
    const Ref<TrieBranch> branch = make<TrieBranch>();
    branch->child(other, depth) = std::move(cell);
    cell = branch;
  }
  return leaf_for(own_branch(cell).child(hash, depth), hash, depth + 1);
}

void remove_from_cell(Ref<TrieCell>& cell, const Item& key, std::size_t hash, unsigned depth) {
  if (cell->is_leaf) {
    TrieLeaf& leaf = own_leaf(cell);
    leaf.entries.erase(leaf.find(key));
    if (leaf.entries.empty()) cell = {};
    return;
  }
  TrieBranch& branch = own_branch(cell);
  remove_from_cell(branch.child(hash, depth), key, hash, depth + 1);
  const auto is_used = [](const Ref<TrieCell>& child) { return static_cast<bool>(child); };
  if (std::none_of(branch.children.begin(), branch.children.end(), is_used)) cell = {};
}

void gather_entries(const Ref<TrieCell>& cell, std::vector<const RankedEntry*>& entries) {
  if (!cell) return;
  if (cell->is_leaf) {
    for (const RankedEntry& entry : as_leaf(*cell).entries) entries.push_back(&entry);
  } else {
    for (const Ref<TrieCell>& child : as_branch(*cell).children) gather_entries(child, entries);
  }
}

}  // namespace

const Sequence* MapTrie::find(const Item& key) const {
  const std::size_t hash = hash_key(key);
  Cell* cell = root_.get();
  for (unsigned depth = 0; cell != nullptr && !cell->is_leaf; ++depth) {
    cell = as_branch(*cell).child(hash, depth).get();
  }
  if (cell == nullptr || as_leaf(*cell).hash != hash) return nullptr;
  const RankedEntry* entry = as_leaf(*cell).find(key);
  return entry == as_leaf(*cell).entries.end() ? nullptr : &entry->value;
}

void MapTrie::for_each(Map::Visitor visit) const {
  std::vector<const RankedEntry*> entries;
  entries.reserve(size_);
  gather_entries(root_, entries);
  std::sort(entries.begin(), entries.end(),
            [](const RankedEntry* a, const RankedEntry* b) { return a->rank < b->rank; });
  for (const RankedEntry* entry : entries) visit(entry->key, entry->value);
}

void MapTrie::put(Item key, Sequence value) {
  TrieLeaf& leaf = leaf_for(root_, hash_key(key), 0);
  if (RankedEntry* entry = leaf.find(key); entry != leaf.entries.end()) {
    *entry = {std::move(key), std::move(value), entry->rank};
    return;
  }
  leaf.entries.push_back({std::move(key), std::move(value), next_rank_++});
  ++size_;
}

void MapTrie::remove(const Item& key) {
  remove_from_cell(root_, key, hash_key(key), 0);
  --size_;
}

}  // namespace xsparql
