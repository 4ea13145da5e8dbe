#include "adapters/xml/writing/html.hpp"

#include <charconv>

#include "runtime/model/characters.hpp"
#include "runtime/model/error.hpp"

namespace xsparql::xml {
namespace {

constexpr std::string_view xhtml_namespace = "http://www.w3.org/1999/xhtml";
constexpr std::string_view svg_namespace = "http://www.w3.org/2000/svg";
constexpr std::string_view mathml_namespace = "http://www.w3.org/1998/Math/MathML";

// Each word in these lists has a space on either side.
constexpr std::string_view void_elements_4 =
    " area base basefont br col embed frame hr img input isindex link meta param ";
constexpr std::string_view void_elements_5 =
    " area base br col command embed hr img input keygen link meta param source track wbr ";
constexpr std::string_view block_elements =
    " address article aside base blockquote body caption center col colgroup dd details dialog dir"
    " div dl dt fieldset figcaption figure footer form frame frameset h1 h2 h3 h4 h5 h6 head header"
    " hgroup hr html legend li main menu nav noframes ol optgroup option p pre section summary "
    "table"
    " tbody td tfoot th thead title tr ul ";
constexpr std::string_view boolean_attributes =
    " allowfullscreen async autofocus autoplay checked compact controls declare default defer"
    " disabled formnovalidate hidden ismap itemscope loop multiple muted nohref noresize noshade"
    " novalidate nowrap open readonly required reversed scoped seamless selected typemustmatch ";
constexpr std::string_view uri_attributes =
    " a@href a@name applet@codebase area@href audio@src base@href blockquote@cite body@background"
    " button@datasrc button@formaction command@icon del@cite div@datasrc embed@src form@action"
    " frame@longdesc frame@src head@profile html@manifest iframe@longdesc iframe@src img@longdesc"
    " img@src img@usemap input@datasrc input@formaction input@src input@usemap ins@cite link@href"
    " object@archive object@classid object@codebase object@data object@datasrc object@usemap q@cite"
    " script@for script@src select@datasrc source@src span@datasrc table@datasrc textarea@datasrc"
    " track@src video@poster video@src ";

bool lists_word(std::string_view list, std::string_view word) {
  return list.find(' ' + ascii_lower(word) + ' ') != std::string_view::npos;
}

}  // namespace

bool is_html_5(const Serialization& parameters) {
  constexpr double latest = 5;
  // For the xhtml method, `version` is that of XML.
  const bool is_xhtml = parameters.method == Serialization::Method::xhtml;
  double version = parameters.html_version.value_or(is_xhtml ? 4 : latest);
  if (const std::string& text = parameters.version;
      !parameters.html_version && !is_xhtml && !text.empty()) {
    const char* end = text.data() + text.size();
    if (std::from_chars(text.data(), end, version).ptr != end) version = 0;
  }
  if (version >= 1 && version <= latest) return version == latest;
  throw Error("SESU0013", "this version of HTML is not supported").hint("there are 4.0 and 5.0");
}

HtmlRules::HtmlRules(const Serialization& parameters)
    : is_xhtml_(parameters.method == Serialization::Method::xhtml),
      is_version_5_(is_html_5(parameters)) {}

bool HtmlRules::is_html(Name element) const {
  if (element.uri().empty()) return is_version_5_ || !is_xhtml_;
  return element.uri() == xhtml_namespace && (is_version_5_ || is_xhtml_);
}

bool HtmlRules::is(Name element, std::string_view local) const {
  return equal_ignoring_ascii_case(element.local(), local) && is_html(element);
}

bool HtmlRules::loses_prefix(std::string_view uri) const {
  return is_version_5_ &&
         (uri == xhtml_namespace || uri == svg_namespace || uri == mathml_namespace);
}

bool HtmlRules::is_same(Name a, Name b) const {
  return equal_ignoring_ascii_case(a.local(), b.local()) &&
         (a.uri() == b.uri() || (is_html(a) && is_html(b)));
}

bool HtmlRules::is_listed(Name element, std::string_view list) const {
  return is_html(element) && lists_word(list, element.local());
}

bool HtmlRules::is_void(Name element) const {
  return is_listed(element, is_version_5_ ? void_elements_5 : void_elements_4);
}

bool HtmlRules::is_block(Name element) const { return is_listed(element, block_elements); }

bool HtmlRules::is_preformatted(Name element) const {
  return is_listed(element, " pre script style textarea title ");
}

bool HtmlRules::is_raw_text(Name element) const {
  return !is_xhtml_ && is_listed(element, " script style ");
}

bool HtmlRules::holds_uri(Name element, Name attribute) const {
  return is_html(element) && attribute.uri().empty() &&
         lists_word(uri_attributes, fmt::format("{}@{}", element.local(), attribute.local()));
}

bool HtmlRules::is_boolean(Name element, Name attribute) const {
  return !is_xhtml_ && is_html(element) && attribute.uri().empty() &&
         lists_word(boolean_attributes, attribute.local());
}

}  // namespace xsparql::xml
