#pragma once

#include <absl/container/flat_hash_map.h>

#include "runtime/model/tree.hpp"

namespace xsparql {

// Remembers a T for each tree, without keeping the tree alive.
template <class T>
class TreeMemo {
 public:
  // A default T at first. The next call ends the reference.
  T& of(const Tree& tree) {
    if (tree.is_pinned()) return of_sources_[tree.serial()];
    if (of_others_.size() == most_others && !of_others_.contains(tree.serial())) of_others_.clear();
    return of_others_[tree.serial()];
  }

 private:
  // A run may construct any number of trees, and nothing tells when one is gone.
  static constexpr std::size_t most_others = 64;

  absl::flat_hash_map<std::uint64_t, T> of_sources_;
  absl::flat_hash_map<std::uint64_t, T> of_others_;
};

}  // namespace xsparql
