#pragma once

#include "runtime/annotations/domain.hpp"
#include "runtime/model/decimal.hpp"

// The domains whose values are made of exact numbers from 0 to 1.
namespace xsparql::annotations {

enum class TNorm : std::uint8_t { minimum, product, lukasiewicz };

// "fuzzy" names no t-norm, so where it meets one of the other two, that one holds.
const DomainOf<Decimal>& fuzzy_domain(TNorm norm);

struct Evidence {
  Decimal supporting;
  Decimal opposing;
};

const DomainOf<Evidence>& trust_domain();

}  // namespace xsparql::annotations
