#pragma once

#include "runtime/model/error.hpp"

namespace xsparql::rdf {

// The output's format cannot hold what it is given, though another could.
class UnfitFormat : public Error {
 public:
  explicit UnfitFormat(Error error) : Error(std::move(error)) {}
};

// For spelling text in XML, which fails only at a character that XML lacks.
template <class Spell>
void spelling_xml(Spell spell) {
  try {
    spell();
  } catch (const Error& error) {
    throw UnfitFormat(error);
  }
}

}  // namespace xsparql::rdf
