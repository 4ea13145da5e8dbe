#pragma once

#include <string>
#include <string_view>

#include "runtime/model/uri.hpp"

namespace xsparql::rdf {

// Resolves references as resolve_uri() does, but the usual ones with no allocation. As RDF
// requires, an absolute IRI stays as it is, dot segments and all.
class BaseIri {
 public:
  explicit BaseIri(std::string_view iri);

  const std::string& text() const { return iri_; }
  // Gives the reference itself if it is absolute or the base is empty, else a view of `scratch`.
  std::string_view resolve(std::string_view reference, std::string& scratch) const;

 private:
  std::string iri_;
  std::string document_;  // What `#name` is appended to.
  std::string folder_;    // What `name` is appended to.
};

// has_scheme(), with a short cut for the IRIs that most data has.
inline bool is_absolute(std::string_view iri) {
  return iri.starts_with("http:") || iri.starts_with("https:") || has_scheme(iri);
}

}  // namespace xsparql::rdf
