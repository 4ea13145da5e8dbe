#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "runtime/model/tree.hpp"

namespace xsparql {

// The parameters of XSLT and XQuery Serialization 3.1. Assigning to a member changes a default;
// set() records a user's choice, which is_set() and overlay() then tell apart.
struct Serialization {
  enum class Method : std::uint8_t { xml, xhtml, html, text, json, adaptive };
  // What a parameter holds.
  enum class Kind : std::uint8_t { boolean, string, decimal, method, names, character_map };
  using CharacterMap = std::vector<std::pair<char32_t, std::string>>;

  Method method = Method::xml;
  Method json_node_output_method = Method::xml;
  bool allow_duplicate_names = false;
  bool byte_order_mark = false;
  bool escape_uri_attributes = true;
  bool include_content_type = true;
  bool indent = false;
  bool omit_xml_declaration = true;
  bool undeclare_prefixes = false;
  std::optional<bool> standalone;
  std::optional<double> html_version;
  std::optional<std::string> item_separator;
  std::string encoding = "UTF-8";
  std::string normalization_form = "none";
  // These four are empty if absent.
  std::string doctype_public;
  std::string doctype_system;
  std::string media_type;
  std::string version;
  std::vector<Name> cdata_section_elements;
  std::vector<Name> suppress_indentation;
  CharacterMap use_character_maps;

  // These two are not the W3C's, and are for hosts.
  // Ends the output with a line break, unless it is empty or has one.
  bool final_newline = false;
  // The bytes are UTF-8 with no byte-order mark; the encoding only limits which characters occur.
  bool as_string = false;

  // Names are the W3C's, such as "omit-xml-declaration". The namespaces are for lists of element
  // names. Throws XQST0109 for a name that is unknown or is use-character-maps, which has no text
  // form, and SEPM0016 for a bad value.
  void set(std::string_view name, std::string_view value, const Namespaces& namespaces = {});
  void set_character_map(CharacterMap map);
  bool is_set(std::string_view name) const;
  // Takes over the parameters that are set in the other.
  void overlay(const Serialization& other);

  // Nothing if there is no such parameter.
  static std::optional<Kind> kind_of(std::string_view name);

 private:
  std::uint32_t chosen_ = 0;  // A bit for each parameter.
};

// Reads an output:serialization-parameters element, or a document that has one as its root. Throws
// XPTY0004 for any other node, and SEPM0017 to SEPM0019 for faults inside.
Serialization read_serialization_parameters(Node node);

}  // namespace xsparql
