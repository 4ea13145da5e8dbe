#pragma once

#include <cstdint>

#include "runtime/model/collation.hpp"
#include "runtime/model/item.hpp"

namespace xsparql {

enum class Extreme : std::uint8_t { least, greatest };

// fn:min and fn:max, one atomic value at a time.
class RunningExtreme {
 public:
  RunningExtreme(Extreme wanted, const Collation* collation)
      : wanted_(wanted), collation_(collation) {}

  // An untyped value counts as a double. Throws FORG0006 unless the values have a common order.
  void add(const Item& value);
  // Promoted as the other values demand. Absent until a value is added.
  Item result() const;

 private:
  bool improves(const Item& value) const;

  Extreme wanted_;
  const Collation* collation_;
  Item best_;
  // xs:double, xs:float or xs:string, once such a value has come.
  Type promotion_ = Type::none;
};

}  // namespace xsparql
