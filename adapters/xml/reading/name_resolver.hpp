#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/container/node_hash_map.h>
#include <absl/container/node_hash_set.h>

#include <string>
#include <string_view>
#include <vector>

#include "runtime/model/name.hpp"

namespace xsparql::xml {

// Namespaces in XML 1.0, for one document. It costs one look-up for each name that it meets again,
// which is less than Xerces' own namespace processing, and asks the name pool once for each name.
// Faults are Errors without a place.
class NameResolver {
 public:
  struct Prefix {
    std::string text;
    const std::string* uri = nullptr;  // Null while it is unbound.
  };

  // A name as it is written.
  struct Spelling {
    Prefix* prefix = nullptr;
    std::string local;
    // If it is xmlns or xmlns:p, the prefix that it declares.
    Prefix* declares = nullptr;
    // What it meant last time.
    const std::string* uri = nullptr;
    Name name;
  };

  NameResolver();

  Spelling& element(std::u16string_view text) { return find(elements_, text, *default_); }
  Spelling& attribute(std::u16string_view text) { return find(attributes_, text, no_prefix_); }
  Name resolve(Spelling& spelling) {
    if (spelling.uri != spelling.prefix->uri || spelling.uri == nullptr) rename(spelling);
    return spelling.name;
  }

  // All that resolve() has given for elements.
  std::vector<Name> element_names() const;

  // The binding holds until the element at this depth is left.
  void bind(Prefix& prefix, std::string_view uri, std::uint32_t depth);
  void leave(std::uint32_t depth) {
    for (; !shadowed_.empty() && shadowed_.back().depth == depth; shadowed_.pop_back()) {
      shadowed_.back().prefix->uri = shadowed_.back().uri;
    }
  }

 private:
  // The keys are the bytes of UTF-16.
  using Spellings = absl::node_hash_map<std::string, Spelling>;
  struct Shadowed {
    Prefix* prefix;
    const std::string* uri;
    std::uint32_t depth;
  };

  Spelling& find(Spellings& spellings, std::u16string_view text, Prefix& unprefixed);
  Spelling split(std::u16string_view text, Prefix& unprefixed);
  Prefix& prefix(std::string_view text);
  const std::string* intern(std::string_view uri);
  void rename(Spelling& spelling);

  absl::node_hash_set<std::string> uris_;
  absl::node_hash_map<std::string, Prefix> prefixes_;
  Prefix* default_;
  Prefix no_prefix_;  // Of attributes, to which the default namespace does not apply.
  Spellings elements_;
  Spellings attributes_;
  absl::flat_hash_map<std::pair<const Spelling*, const std::string*>, Name> names_;
  std::vector<Shadowed> shadowed_;
};

}  // namespace xsparql::xml
