#include "adapters/rdf/reading/xml_literal.hpp"

#include <algorithm>

#include "adapters/rdf/spelling.hpp"
#include "runtime/model/vocabulary.hpp"

namespace xsparql::rdf {

void XmlLiteral::start_element(Name name, std::span<XmlAttribute> attributes) {
  const auto write_value = [&](std::string_view value) {
    append_xml_attribute(text_ += "=\"", value);
    text_ += '"';
  };
  std::vector<Name>& declared = open_.emplace_back(OpenElement{name}).declared;
  declare_if_new(name);
  for (const XmlAttribute& attribute : attributes) {
    if (!attribute.name.uri().empty()) declare_if_new(attribute.name);
  }
  std::sort(declared.begin(), declared.end(),
            [](Name a, Name b) { return a.prefix() < b.prefix(); });
  std::sort(attributes.begin(), attributes.end(), [](const XmlAttribute& a, const XmlAttribute& b) {
    return std::pair(a.name.uri(), a.name.local()) < std::pair(b.name.uri(), b.name.local());
  });

  (text_ += '<') += name.lexical();
  for (const Name user : declared) {
    text_.append(user.prefix().empty() ? " xmlns" : " xmlns:").append(user.prefix());
    write_value(user.uri());
  }
  for (const XmlAttribute& attribute : attributes) {
    (text_ += ' ') += attribute.name.lexical();
    write_value(attribute.value);
  }
  text_ += '>';
}

void XmlLiteral::declare_if_new(Name name) {
  std::vector<std::string_view>& uris = declarations_[name.prefix_id()];
  if (name.uri() == (uris.empty() ? "" : uris.back()) || name.uri() == vocabulary::xml) return;
  uris.push_back(name.uri());
  open_.back().declared.push_back(name);
}

void XmlLiteral::end_element() {
  text_.append("</").append(open_.back().name.lexical()) += '>';
  for (const Name user : open_.back().declared) declarations_[user.prefix_id()].pop_back();
  open_.pop_back();
}

void XmlLiteral::text(std::string_view text) { append_xml_text(text_, text); }

void XmlLiteral::comment(std::string_view text) { text_.append("<!--").append(text).append("-->"); }

void XmlLiteral::processing_instruction(Name target, std::string_view text) {
  text_.append("<?").append(target.local()).append(text.empty() ? "" : " ").append(text) += "?>";
}

}  // namespace xsparql::rdf
