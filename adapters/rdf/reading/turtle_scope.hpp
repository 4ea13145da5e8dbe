#pragma once

#include <absl/container/flat_hash_map.h>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "adapters/rdf/base_iri.hpp"
#include "runtime/annotations/annotation.hpp"

namespace xsparql::rdf {

// What the directives of a Turtle document have declared so far, and what that makes of names and
// annotations.
class TurtleScope {
 public:
  TurtleScope(std::string_view base, const annotations::Domain* domain, Item now);

  void set_base(std::string_view reference);
  // Returns the IRI that it now stands for.
  std::string_view set_prefix(std::string_view prefix, std::string_view reference);
  void set_domain(const annotations::Domain& domain);

  // Each gives a view of its argument or of `scratch`.
  std::string_view resolve(std::string_view reference, std::string& scratch) const {
    return base_.resolve(reference, scratch);
  }
  // Nothing if the prefix is not declared.
  std::optional<std::string_view> expand(std::string_view name, std::string& scratch) const;
  std::string hint_for_undeclared(std::string_view prefix) const;

  // Throws an Error with no place.
  const Item& annotation(std::string_view text);

 private:
  BaseIri base_;
  absl::flat_hash_map<std::string, std::string> prefixes_;

  const annotations::Domain* domain_;
  Item now_;
  // Binding in Namespaces takes linear time, so it is put off until an annotation needs it.
  Namespaces notation_prefixes_;
  std::vector<Namespaces::Binding> unbound_prefixes_;
  absl::flat_hash_map<std::string, Item> annotations_;
};

}  // namespace xsparql::rdf
