#pragma once

#include "runtime/model/map.hpp"

namespace xsparql {

// The keys that many maps share, and the rules by which they are found.
class MapShape : public Object {
 public:
  // One value for each key, in order.
  virtual Item map_of(std::vector<Sequence> values) const = 0;
};

// A map that holds only its values.
class ShapedMap : public Map {
 public:
  virtual const MapShape& shape() const = 0;
};

}  // namespace xsparql
