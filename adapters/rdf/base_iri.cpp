#include "adapters/rdf/base_iri.hpp"

#include "runtime/model/uri.hpp"

namespace xsparql::rdf {
namespace {

bool is_plain_relative_path(std::string_view reference) {
  return !reference.empty() && reference[0] != '/' && reference[0] != '?' && reference[0] != '.' &&
         reference.find("/.") == std::string_view::npos;
}

}  // namespace

BaseIri::BaseIri(std::string_view iri)
    : iri_(iri), document_(resolve_uri("", iri)), folder_(resolve_uri("x", iri)) {
  folder_.pop_back();
}

std::string_view BaseIri::resolve(std::string_view reference, std::string& scratch) const {
  if (is_absolute(reference) || iri_.empty()) return reference;
  if (reference.empty() || reference[0] == '#') return scratch.assign(document_).append(reference);
  if (is_plain_relative_path(reference)) return scratch.assign(folder_).append(reference);
  return scratch = resolve_uri(reference, iri_);
}

}  // namespace xsparql::rdf
