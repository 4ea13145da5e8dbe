#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "adapters/rdf/base_iri.hpp"
#include "adapters/rdf/reading/readers.hpp"
#include "adapters/rdf/tag_handler.hpp"

namespace xsparql::rdf {

// Turns whole tags and text into triples, by section 7 of the RDF/XML Recommendation. It keeps a
// frame for each open element, and so does not recurse. Its errors have no place.
class RdfXmlGrammar {
 public:
  explicit RdfXmlGrammar(const Reading& reading);

  void open(Name name, std::span<const XmlAttribute> attributes);
  // In a literal, the canonical form of all its content.
  void text(std::string_view text);
  void close();

  // Whether the innermost element has rdf:parseType="Literal", or an unknown one.
  bool is_in_literal() const { return frames_.back().content == Content::markup; }
  // Whether an IRI has had a character that no RDF syntax can write percent-encoded.
  bool has_encoded_iri() const { return has_encoded_iri_; }

 private:
  // What an element may hold.
  enum class Content : std::uint8_t {
    root,
    nodes,
    properties,
    value,  // Text, or one node.
    text,
    markup,
    members,
    nothing,
  };

  struct Frame {
    Content content = Content::root;
    std::shared_ptr<const BaseIri> base;
    Item language;
    // The node that its properties are of, or the subject of the triple that it is to give.
    Item subject;
    Item predicate;
    Item reification;
    Item datatype;
    std::uint64_t list_items = 0;
  };

  // A tag's attributes, sorted by their part in the grammar.
  struct Attributes {
    const std::string* id = nullptr;
    const std::string* node_id = nullptr;
    const std::string* about = nullptr;
    const std::string* resource = nullptr;
    const std::string* datatype = nullptr;
    const std::string* parse_type = nullptr;
    std::size_t syntax_count = 0;  // Of the six above.
    std::vector<std::pair<Item, const std::string*>> properties;
  };

  Attributes sort_out(std::span<const XmlAttribute> attributes, Frame& frame);
  void take_rdf_attribute(std::string_view local, const std::string& value, Attributes& into);
  void open_node(Name name, const Attributes& attributes, Frame& frame);
  void attach_node(const Item& node);
  void open_property(Name name, const Attributes& attributes, Frame& frame);
  void open_parsed_property(const Attributes& attributes, Frame& frame);
  void open_empty_property(const Attributes& attributes, Frame& frame);
  void add_property_attributes(const Item& node, const Attributes& attributes, const Frame& frame);

  const Item& iri_of(Name name);
  Item resolved(std::string_view reference, const Frame& frame);
  Item identified(std::string_view id, const Frame& frame);
  Item labelled(std::string_view node_id) const;
  Item fresh_blank();

  void emit(const Item& subject, std::string_view predicate, const TermView& object) const;
  // The triple of a property element, and its reification.
  void complete(Frame& property, const TermView& object) const;

  QuadSink& sink_;
  std::string label_prefix_;
  std::uint64_t blanks_ = 0;
  std::vector<Frame> frames_;
  std::string text_;
  std::string scratch_;
  absl::flat_hash_map<Name, Item> iris_;
  absl::flat_hash_set<std::string> identified_;
  bool has_encoded_iri_ = false;
};

}  // namespace xsparql::rdf
