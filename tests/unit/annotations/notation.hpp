#pragma once

#include <string>

#include "runtime/annotations/annotation.hpp"
#include "runtime/model/cast.hpp"

namespace xsparql::testing {

// With the prefix ex: for `x:`, at a fixed time. An empty name leaves the domain to the shape.
inline annotations::Notation notation_in(std::string_view domain = {}) {
  static const Namespaces prefixes = [] {
    Namespaces bound;
    bound.bind("ex", "x:");
    return bound;
  }();
  return {.domain = domain.empty() ? nullptr : &annotations::named_domain(domain),
          .prefixes = &prefixes,
          .base = "http://base.example/",
          .now = try_parse("2024-05-06T07:08:09Z", Type::date_time)};
}

inline Item annotation(std::string_view text, std::string_view domain = {}) {
  return annotations::parse(text, notation_in(domain));
}

}  // namespace xsparql::testing
