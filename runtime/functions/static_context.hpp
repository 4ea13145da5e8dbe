#pragma once

#include <memory>
#include <string>
#include <vector>

#include "runtime/model/collation.hpp"
#include "runtime/model/name.hpp"
#include "runtime/model/vocabulary.hpp"

namespace xsparql {

struct Projection;

struct DecimalFormat {
  Name name;  // Empty for the default format.
  char32_t decimal_separator = U'.';
  char32_t grouping_separator = U',';
  char32_t exponent_separator = U'e';
  char32_t minus_sign = U'-';
  char32_t percent = U'%';
  char32_t per_mille = U'‰';
  char32_t zero_digit = U'0';
  char32_t digit = U'#';
  char32_t pattern_separator = U';';
  std::string infinity = "Infinity";
  std::string nan = "NaN";
};

// What a function may need to know of the place where it is called.
struct StaticContext {
  // For XML names. The empty prefix is the default element namespace.
  Namespaces namespaces;
  // For RDF terms.
  Namespaces rdf_prefixes;
  // For documents and modules. Empty if there is none.
  std::string base_uri;
  // For IRIs: `base`, `declare base-uri` or --base. Empty if there is none.
  std::string rdf_base;
  const Collation* collation = nullptr;
  std::string collation_uri = std::string(vocabulary::codepoint_collation);
  std::vector<DecimalFormat> decimal_formats;
  // The name of the annotation domain that the program or the command line asks for, if any.
  std::string domain;
  bool preserve_namespaces = true;
  bool inherit_namespaces = true;
  // The Java XSPARQL's readings.
  bool compat = false;
  // For a call that loads XML documents: what is wanted of them. Null is all.
  std::shared_ptr<const Projection> projection;
};

}  // namespace xsparql
