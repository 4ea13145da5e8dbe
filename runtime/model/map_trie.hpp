#pragma once

#include "runtime/model/map.hpp"

namespace xsparql {

// The entries of a large map that is being edited, in a hash trie. A copy takes constant time, and
// a change then copies only the few cells on the way to its key.
class MapTrie {
 public:
  std::size_t size() const { return size_; }
  const Sequence* find(const Item& key) const;
  // In the order in which the keys were first added.
  void for_each(Map::Visitor visit) const;

  void put(Item key, Sequence value);
  // The key must be there.
  void remove(const Item& key);

  struct Cell : Object {
    explicit Cell(bool leaf) : is_leaf(leaf) {}
    bool is_leaf;
  };

 private:
  Ref<Cell> root_;
  std::size_t size_ = 0;
  std::uint64_t next_rank_ = 0;
};

}  // namespace xsparql
