#pragma once

#include <string_view>

#include "runtime/model/name.hpp"
#include "runtime/sources/serialization.hpp"

// What the html and xhtml methods must know of HTML.
namespace xsparql::xml {

// Throws SESU0013 for a version that does not exist.
bool is_html_5(const Serialization& parameters);

class HtmlRules {
 public:
  explicit HtmlRules(const Serialization& parameters);

  bool is_version_5() const { return is_version_5_; }
  // Others are written as XML.
  bool is_html(Name element) const;
  // The local name is in lower case.
  bool is(Name element, std::string_view local) const;
  // HTML 5 knows these namespaces, but no prefixes.
  bool loses_prefix(std::string_view uri) const;
  // For names that a user lists.
  bool is_same(Name a, Name b) const;

  bool is_void(Name element) const;
  // White space around it does not show.
  bool is_block(Name element) const;
  // White space inside it does.
  bool is_preformatted(Name element) const;
  bool is_raw_text(Name element) const;
  bool holds_uri(Name element, Name attribute) const;
  bool is_boolean(Name element, Name attribute) const;

 private:
  bool is_listed(Name element, std::string_view list) const;

  bool is_xhtml_;
  bool is_version_5_;
};

}  // namespace xsparql::xml
