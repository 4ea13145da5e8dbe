#pragma once

#include "runtime/model/item.hpp"

// op:same-key. Unlike `eq`, it is transitive and never fails: numbers are compared exactly, NaN is
// the same as NaN, and a date with a time zone differs from every date without one.
namespace xsparql {

bool same_key(const Item& a, const Item& b);
// Equal for any two values of which same_key() holds.
std::size_t hash_key(const Item& key);

}  // namespace xsparql
