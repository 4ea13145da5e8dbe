#pragma once

#include <absl/functional/function_ref.h>

#include <memory>

#include "runtime/model/sequence.hpp"

namespace xsparql {

// An immutable map from atomic keys, which op:same-key tells apart. It keeps its keys in the order
// in which they were first added.
class Map : public Object {
 public:
  using Visitor = absl::FunctionRef<void(const Item& key, const Sequence& value)>;

  virtual std::size_t size() const = 0;
  virtual const Sequence* find(const Item& key) const = 0;
  virtual void for_each(Visitor visit) const = 0;
  // Each gives a new map, in about logarithmic time.
  virtual Item put(Item key, Sequence value) const = 0;
  virtual Item remove(const Item& key) const = 0;
};

class MapBuilder {
 public:
  MapBuilder();
  MapBuilder(MapBuilder&& other) noexcept;
  MapBuilder& operator=(MapBuilder&& other) noexcept;
  ~MapBuilder();

  // The key's value, empty if the key is new, and whether it is. The next call ends the reference.
  std::pair<Sequence&, bool> entry(const Item& key);
  // Replaces the key as well as the value of an entry that has the same key.
  void put(Item key, Sequence value);
  Item finish() &&;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace xsparql
