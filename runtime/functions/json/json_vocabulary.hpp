#pragma once

#include <array>

#include "runtime/model/name.hpp"
#include "runtime/model/vocabulary.hpp"

namespace xsparql {

// The names in the W3C's XML form of JSON.
struct JsonVocabulary {
  // In the order of JsonKind.
  std::array<Name, 6> elements{{{vocabulary::fn, "map"},
                                {vocabulary::fn, "array"},
                                {vocabulary::fn, "string"},
                                {vocabulary::fn, "number"},
                                {vocabulary::fn, "boolean"},
                                {vocabulary::fn, "null"}}};
  Name key{{}, "key"};
  Name escaped{{}, "escaped"};
  Name escaped_key{{}, "escaped-key"};

  static const JsonVocabulary& get() {
    static const JsonVocabulary names;
    return names;
  }
};

}  // namespace xsparql
