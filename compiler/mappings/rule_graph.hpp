#pragma once

#include <map>
#include <string>
#include <vector>

#include "runtime/model/name.hpp"
#include "runtime/model/term.hpp"

namespace xsparql::mappings {

// The statements of a mapping document, in their order. The vocabularies of mappings share their
// local names, so a property of any of them is known by that alone.
class RuleGraph final : public QuadSink {
 public:
  struct Statement {
    std::string iri;
    std::string name;  // Empty if it is of another vocabulary.
    Item object;
  };
  struct Resource {
    Item term;
    std::vector<Statement> statements;

    std::vector<Item> all(std::string_view name) const;
    // Absent if there is none. Throws if there are several.
    Item one(std::string_view name) const;
    // The same as text, zero-length if there is none.
    std::string text(std::string_view name) const;
    bool has(std::string_view name) const;
    // Throws if it has a property of the mapping vocabularies other than these, which are separated
    // by spaces, or one of these in another namespace. Otherwise a slip would leave triples out
    // without a word.
    void allow(std::string_view what, std::string_view names) const;
  };

  void add(const Quad& quad) override;
  void prefix(std::string_view prefix, std::string_view iri) override {
    prefixes_.bind(prefix, iri);
  }

  const std::vector<Resource>& resources() const { return resources_; }
  // One with no statements, if the document says nothing of it.
  const Resource& operator[](const Item& term) const;
  const Namespaces& prefixes() const { return prefixes_; }

 private:
  std::vector<Resource> resources_;
  std::map<std::string, std::size_t> positions_;
  Resource undescribed_;
  Namespaces prefixes_;
};

// What follows the last `#`, `/` or `:`.
std::string_view local_name(std::string_view iri);

}  // namespace xsparql::mappings
