#include "adapters/xml/writing/prolog_writer.hpp"

#include "adapters/xml/writing/html.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/error.hpp"

namespace xsparql::xml {
namespace {

std::string quoted_identifier(std::string_view text) {
  const char quote = text.find('"') == std::string_view::npos ? '"' : '\'';
  return fmt::format(" {0}{1}{0}", quote, text);
}

// A default gives way where a reader would need the declaration.
bool omits_declaration(const Serialization& parameters) {
  if (!parameters.omit_xml_declaration || parameters.is_set("omit-xml-declaration")) {
    return parameters.omit_xml_declaration;
  }
  return !parameters.standalone && parameters.version != "1.1" &&
         (parameters.as_string || equal_ignoring_ascii_case(parameters.encoding, "UTF-8"));
}

}  // namespace

std::string xml_declaration(const Serialization& parameters) {
  if (parameters.method == Serialization::Method::html) return "";
  const std::string version = parameters.version.empty() ? "1.0" : parameters.version;
  if (version != "1.0" && version != "1.1") {
    throw Error("SESU0013", "version {} of XML is not supported", excerpt(version));
  }
  if (parameters.undeclare_prefixes && version == "1.0") {
    throw Error("SEPM0010", "XML 1.0 cannot undeclare prefixes");
  }
  if (omits_declaration(parameters)) {
    if (parameters.standalone || (version != "1.0" && !parameters.doctype_system.empty())) {
      throw Error("SEPM0009", "{} needs the XML declaration, which is to be omitted",
                  parameters.standalone ? "standalone" : "a DOCTYPE in XML 1.1");
    }
    return "";
  }
  std::string text =
      fmt::format(R"(<?xml version="{}" encoding="{}")", version, parameters.encoding);
  if (parameters.standalone) {
    text += fmt::format(R"( standalone="{}")", *parameters.standalone ? "yes" : "no");
  }
  return text + "?>";
}

std::string document_type(const Serialization& parameters, Name root, std::string_view root_tag) {
  const bool is_html = parameters.method == Serialization::Method::html;
  const bool has_system = !parameters.doctype_system.empty();
  const bool has_public = !parameters.doctype_public.empty() && (has_system || is_html);
  if (!has_system && !has_public) {
    if (parameters.method == Serialization::Method::xml) return "";
    const HtmlRules html(parameters);
    if (!html.is_version_5() || !html.is(root, "html")) return "";
  }
  std::string text = fmt::format("<!DOCTYPE {}", is_html ? "html" : root_tag);
  if (has_public) text += " PUBLIC" + quoted_identifier(parameters.doctype_public);
  if (has_system) {
    text += (has_public ? "" : " SYSTEM") + quoted_identifier(parameters.doctype_system);
  }
  return text + '>';
}

}  // namespace xsparql::xml
