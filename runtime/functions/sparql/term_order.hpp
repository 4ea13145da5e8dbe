#pragma once

#include <compare>
#include <cstdint>

#include "runtime/model/item.hpp"

namespace xsparql {

// An operand's place in the order of ORDER BY, MIN and MAX: unbound, blank nodes, IRIs, literals.
// Literals that `<` can compare are in its order, and those of equal value are equivalent. The rest
// fall into groups: numbers, booleans, durations, each kind of date, strings, all other datatypes,
// annotations. Making a key reads the term, so that comparing two does not.
class TermOrderKey {
 public:
  TermOrderKey() = default;
  // An absent item is unbound, or an error.
  explicit TermOrderKey(const Item& operand);

  friend std::weak_ordering operator<=>(const TermOrderKey& a, const TermOrderKey& b) {
    if (a.group_ != b.group_) return a.group_ <=> b.group_;
    if (a.estimate_ != b.estimate_) return a.estimate_ <=> b.estimate_;
    return a.compare_exactly(b);
  }
  friend bool operator==(const TermOrderKey& a, const TermOrderKey& b) { return (a <=> b) == 0; }

 private:
  enum class Group : std::uint8_t;

  void set_text(Group group, Item text);
  void set_value(Item value);
  std::weak_ordering compare_exactly(const TermOrderKey& other) const;

  Group group_{};
  // Never decreases as the value grows, so most comparisons end with it.
  std::uint64_t estimate_ = 0;
  Item value_;
  // Tells equal texts apart: a language tag or a datatype.
  Item qualifier_;
};

}  // namespace xsparql
