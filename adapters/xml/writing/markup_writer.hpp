#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/container/node_hash_map.h>

#include <optional>
#include <string>
#include <vector>

#include "adapters/xml/writing/escaper.hpp"
#include "adapters/xml/writing/html.hpp"
#include "adapters/xml/writing/indenter.hpp"
#include "runtime/model/xml_handler.hpp"

namespace xsparql::xml {

// The xml, xhtml and html methods, for the content of one document. It declares any prefix that a
// name needs, and none twice.
class MarkupWriter final : public XmlHandler {
 public:
  MarkupWriter(Serialization parameters, Output& output);

  void start_document() override {}
  void end_document() override {}
  void start_element(Name name) override;
  void end_element() override;
  void namespace_binding(std::string_view prefix, std::string_view uri) override;
  void attribute(Name name, std::string_view value) override;
  void text(std::string_view text) override;
  void comment(std::string_view text) override;
  void processing_instruction(Name target, std::string_view text) override;
  void finish();

 private:
  using Method = Serialization::Method;

  struct Prefix {
    std::string declaration;  // ` xmlns:p="`
    std::string uri;          // Empty while it is unbound.
  };
  // All that follows from a name, worked out when it is first met.
  struct Tag {
    Name name;
    std::string start;       // `<name`
    std::string end;         // `</name>`
    std::string empty_end;   // What closes the start tag if there is no content.
    std::string assignment;  // ` name="`
    Prefix* prefix;
    std::string_view uri;
    Escaping content = Escaping::text;
    Indenter::Layout layout;
  };
  struct Element {
    const Tag* tag;
    Escaping content;
    std::size_t shadowed_count;  // Before its own bindings.
  };
  struct HtmlAttribute {
    bool holds_uri;
    bool is_boolean;
    Escaping escaping;
  };

  const Tag& tag_of(Name name, bool is_element);
  Tag make_tag(Name name, bool is_element);
  void apply_html_rules(Tag& tag) const;
  Prefix& prefix_of(std::string_view text);
  void bind(Prefix& prefix, std::string_view uri);
  void start_root(const Tag& tag);
  void require_one_root(std::string_view found) const;
  void write_html_attribute(const Tag& tag, std::string_view value);
  void start_child();
  void write_text(std::string_view text, Escaping escaping);

  Serialization parameters_;
  Page page_;
  Escaper escaper_;
  std::optional<HtmlRules> html_;
  std::optional<Indenter> indenter_;
  Name xml_space_;

  absl::node_hash_map<std::uint64_t, Tag> tags_;
  absl::flat_hash_map<std::pair<const Tag*, const Tag*>, HtmlAttribute> html_attributes_;
  absl::node_hash_map<std::string, Prefix> prefixes_;
  std::vector<std::pair<Prefix*, std::string>> shadowed_;
  std::vector<Element> open_;
  bool is_in_start_tag_ = false;
  bool has_root_ = false;
  std::string held_text_;  // Pieces that must be seen together.
};

}  // namespace xsparql::xml
