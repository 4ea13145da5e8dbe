#pragma once

#include <absl/container/flat_hash_map.h>

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "adapters/rdf/tag_handler.hpp"

namespace xsparql::rdf {

// The content of an element in Exclusive XML Canonicalization, with comments.
class XmlLiteral {
 public:
  // It sorts the attributes.
  void start_element(Name name, std::span<XmlAttribute> attributes);
  void end_element();
  void text(std::string_view text);
  void comment(std::string_view text);
  void processing_instruction(Name target, std::string_view text);

  bool is_inside_element() const { return !open_.empty(); }
  // Leaves it empty.
  std::string take() { return std::exchange(text_, {}); }

 private:
  struct OpenElement {
    Name name;
    std::vector<Name> declared;  // A name for each prefix that its tag declares.
  };

  void declare_if_new(Name name);

  std::string text_;
  std::vector<OpenElement> open_;
  // By prefix id, what the open tags have declared; the innermost last.
  absl::flat_hash_map<std::uint32_t, std::vector<std::string_view>> declarations_;
};

}  // namespace xsparql::rdf
