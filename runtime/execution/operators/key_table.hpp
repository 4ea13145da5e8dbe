#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include <span>
#include <variant>
#include <vector>

#include "runtime/model/collation.hpp"
#include "runtime/model/flat_array.hpp"
#include "runtime/model/term.hpp"

namespace xsparql::execution {

// Stands for a key: equal keys have equal codes, and different keys different ones.
using KeyCode = std::uint64_t;

// Codes terms and annotations. The first dictionary that it meets lends its ids, so the terms of
// that one are told apart without reading their text.
class TermCoder {
 public:
  KeyCode add(const Item& term) {
    return home_ && home_->holds(term) ? term.extra() : add_foreign(term);
  }
  // Nothing only if no such term was added.
  std::optional<KeyCode> find(const Item& term) const;

 private:
  struct Hash {
    std::size_t operator()(const Item& term) const { return hash_term(term); }
  };
  struct Equal {
    bool operator()(const Item& a, const Item& b) const { return same_term(a, b); }
  };
  KeyCode add_foreign(const Item& term);

  Ref<const Dictionary> home_;
  absl::flat_hash_map<Item, KeyCode, Hash, Equal> others_;
};

// Codes atomic values as `group by` compares them.
class ValueCoder {
 public:
  explicit ValueCoder(const Collation* collation) : codes_(0, Hash{collation}, Equal{collation}) {}
  KeyCode add(const Item& value);

 private:
  struct Hash {
    const Collation* collation;
    bool has_floats = false;
    std::size_t operator()(const Item& value) const;
  };
  struct Equal {
    const Collation* collation;
    bool operator()(const Item& a, const Item& b) const;
  };
  using Codes = absl::flat_hash_map<Item, KeyCode, Hash, Equal>;
  void rehash_for_floats();

  Codes codes_;
};

// Numbers the distinct rows of keys from 0, in order of first appearance. A key may be absent.
class KeyTable {
 public:
  struct Entry {
    std::size_t number;
    bool is_new;
  };

  static KeyTable of_terms(std::size_t width);
  static KeyTable of_values(std::span<const Collation* const> collations);

  // Rows of different partitions never count as equal.
  Entry add(std::span<const Item> row, std::size_t partition = 0);

 private:
  // A row that has been added. With its hash at hand, growing the set reads no codes.
  struct Known {
    std::uint32_t hash;
    std::uint32_t number;
  };
  // The last row of `codes`, which may be new.
  struct Candidate {
    std::uint32_t hash;
    std::span<const KeyCode> codes;
    std::size_t width;
  };
  struct RowHash {
    using is_transparent = void;  // NOLINT(readability-identifier-naming)
    std::size_t operator()(const auto& row) const { return absl::HashOf(row.hash); }
  };
  struct SameRow {
    using is_transparent = void;  // NOLINT(readability-identifier-naming)
    bool operator()(const Known& a, const Known& b) const { return a.number == b.number; }
    bool operator()(const Known& known, const Candidate& candidate) const;
  };

  std::vector<std::variant<TermCoder, ValueCoder>> coders_;
  // Row after row: its partition, and the code of each key.
  FlatArray<KeyCode> codes_;
  absl::flat_hash_set<Known, RowHash, SameRow> rows_;
};

}  // namespace xsparql::execution
