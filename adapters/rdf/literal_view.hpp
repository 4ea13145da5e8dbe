#pragma once

#include "runtime/model/term.hpp"

namespace xsparql::rdf {

// From the parts that a syntax gives. Each of the last two is empty if there is none.
inline TermView literal_view(std::string_view text, std::string_view language,
                             std::string_view datatype) {
  if (!language.empty()) return TermView::tagged(text, language);
  return datatype.empty() ? TermView::literal(text) : TermView::literal(text, datatype);
}

}  // namespace xsparql::rdf
