#include "adapters/xml/reading/prolog.hpp"

#include <algorithm>

#include "runtime/model/characters.hpp"
#include "runtime/sources/text_decoding.hpp"

namespace xsparql::xml {
namespace {

constexpr std::size_t prolog_sample_size = 1024;

std::string_view after_space(std::string_view text) {
  return text.substr(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
}

// Takes ` name="value"` off the front, if it is there, and returns the value.
std::string_view take_pseudo_attribute(std::string_view& text, std::string_view name) {
  std::string_view rest = after_space(text);
  if (rest.size() == text.size() || !rest.starts_with(name)) return "";
  rest = after_space(rest.substr(name.size()));
  if (!rest.starts_with('=')) return "";
  rest = after_space(rest.substr(1));
  if (!rest.starts_with('"') && !rest.starts_with('\'')) return "";
  const std::size_t end = rest.find(rest[0], 1);
  if (end == std::string_view::npos) return "";
  text = rest.substr(end + 1);
  return rest.substr(1, end - 1);
}

}  // namespace

std::unique_ptr<Input> decode_xml(Input& bytes, Context& context) {
  Decoding decoding = data_decoding(context);
  // After the root element, Xerces takes it for the end of the file.
  decoding.refuses_zero = true;
  if (bytes.origin().charset.empty()) {
    decoding.encoding = declared_xml_encoding(bytes.peek(prolog_sample_size));
    // Having been read as single bytes, it is not what it says: it was written from a string.
    if (ascii_lower(decoding.encoding).starts_with("utf-16")) decoding.encoding = "UTF-8";
  }
  if (!decoding.encoding.empty())
    decoding.hint = R"(name the true encoding in <?xml version="1.0" encoding="..."?>)";
  return decode_text(bytes, std::move(decoding));
}

std::size_t text_declaration_size(std::string_view fragment) {
  constexpr std::string_view opening = "<?xml";
  if (!fragment.starts_with(opening)) return 0;
  std::string_view rest = fragment.substr(opening.size());
  if (after_space(rest).size() == rest.size()) return 0;
  const std::string_view version = take_pseudo_attribute(rest, "version");
  const std::string_view encoding = take_pseudo_attribute(rest, "encoding");
  rest = after_space(rest);
  if ((!version.empty() && !version.starts_with("1.")) || !is_ncname(encoding) ||
      !rest.starts_with("?>")) {
    throw Error("", "the declaration of a fragment must have an encoding, and no standalone");
  }
  return fragment.size() - rest.size() + 2;
}

}  // namespace xsparql::xml
