#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include <string>
#include <string_view>
#include <vector>

#include "runtime/model/name.hpp"
#include "runtime/model/term.hpp"

namespace xsparql::rdf {

// The prefixes that a writer declares, and shortens IRIs with.
class PrefixTable {
 public:
  using Binding = Namespaces::Binding;

  // It ignores a prefix that is taken or that Turtle cannot spell, and an IRI that is not absolute.
  void add(std::string_view prefix, std::string_view iri);

  const std::vector<Binding>& bindings() const { return bindings_; }
  bool has_prefix(std::string_view prefix) const;
  // The first binding of a namespace, or null.
  const Binding* find(std::string_view iri) const;
  // The binding that leaves the shortest local name that Turtle can spell with no escape, or null.
  const Binding* abbreviation(std::string_view iri) const;

  // As Turtle has it: prefixed, or else in angle brackets.
  void append_name(std::string& out, std::string_view iri) const;
  // The language tag or datatype that follows a literal's quotes, if any.
  void append_suffix(std::string& out, const TermView& literal) const;

 private:
  std::vector<Binding> bindings_;
  absl::flat_hash_set<std::string> prefixes_;
  absl::flat_hash_map<std::string, std::size_t> by_iri_;
  std::vector<std::size_t> iri_sizes_;  // Each once, the longest first.
};

}  // namespace xsparql::rdf
