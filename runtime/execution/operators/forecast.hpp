#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/functional/function_ref.h>

#include <string>

#include "runtime/execution/evaluator.hpp"

namespace xsparql::execution {

// The keys that a scan is likely to be asked for, each once, in the order in which they will come.
// It is only a guess: a key may be missing, or never asked for.
class Forecast {
 public:
  using Key = std::span<const Sequence>;
  using Range = std::pair<std::size_t, std::size_t>;
  // The same text for keys that get the same answer; nothing for one that is not to be sent.
  using Naming = absl::FunctionRef<std::optional<std::string>(Key)>;

  // It ends at an error, which the run will meet if it gets there, or when it has `most` keys.
  Forecast(const Evaluator& keys, Frame& frame, Naming name, std::size_t most);

  std::size_t size() const { return keys_.size(); }
  Key operator[](std::size_t index) const;
  std::optional<std::size_t> find(const std::string& name) const;

  // A key and those after it that can go out with it, unless it has gone already.
  std::optional<Range> take_batch(std::size_t index, std::size_t batch_size);

 private:
  std::vector<Item> keys_;
  absl::flat_hash_map<std::string, std::size_t> indexes_;
  std::vector<bool> is_sent_;
};

}  // namespace xsparql::execution
