#include <algorithm>

#include "runtime/functions/families.hpp"
#include "runtime/functions/static_context.hpp"
#include "runtime/functions/strings/text_argument.hpp"
#include "runtime/functions/strings/text_operations.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/uri.hpp"

namespace xsparql {
namespace {

// Characters that merely need escaping, such as spaces, are let through.
void check_uri_reference(std::string_view uri) {
  const auto fail = [&](std::string_view reason) {
    throw Error("FORG0002", "{} is not a URI: {}", excerpt(uri), reason);
  };
  if (has_stray_percent(uri)) fail("a % lacks its two hex digits");
  if (std::count(uri.begin(), uri.end(), '#') > 1) fail("it has more than one #");
  if (!has_scheme(uri) && uri.find(':') < uri.find_first_of("/?#")) {
    fail("what precedes the colon is no scheme");
  }
}

void check_base_uri(std::string_view base) {
  check_uri_reference(base);
  const bool is_hierarchical = has_scheme(base) && base.substr(base.find(':')).starts_with(":/");
  if (is_hierarchical && base.find('#') == std::string_view::npos) return;
  throw Error("FORG0002", "{} cannot be a base URI", excerpt(base))
      .hint("a base is absolute and has a path but no fragment, as in http://example.org/a/");
}

std::optional<One<Type::any_uri>> fn_resolve_uri(const Call& call,
                                                 std::optional<std::string_view> reference,
                                                 Trailing<std::string_view> given_base) {
  if (!reference) return std::nullopt;
  check_uri_reference(*reference);
  if (has_scheme(*reference)) return Item::of_text(Type::any_uri, *reference);
  const std::string_view base = given_base.value_or(call.statics.base_uri);
  if (!given_base && base.empty()) {
    throw Error("FONS0005", "there is no base URI to resolve {} against", excerpt(*reference))
        .hint("pass one as the second argument, or add `declare base-uri`");
  }
  check_base_uri(base);
  return Item::of_text(Type::any_uri, resolve_uri(*reference, base));
}

std::optional<One<Type::any_uri>> fn_static_base_uri(const Call& call) {
  if (call.statics.base_uri.empty()) return std::nullopt;
  return Item::of_text(Type::any_uri, call.statics.base_uri);
}

bool is_printable_ascii(unsigned char c) { return c >= ' ' && c <= '~'; }

std::string fn_encode_for_uri(const TextArgument& text) { return encode_for_uri(text.view()); }

std::string fn_iri_to_uri(const TextArgument& text) {
  return percent_encode(escape_iri(text.view()), is_printable_ascii);
}

std::string fn_escape_html_uri(const TextArgument& text) {
  return percent_encode(text.view(), is_printable_ascii);
}

}  // namespace

void add_uri_functions(FunctionLibrary& library) {
  library.add<fn_resolve_uri>(
      {"fn:resolve-uri", "Makes a URI absolute, against a given base or the program's."});
  library.add<fn_static_base_uri>(
      {"fn:static-base-uri", "The base against which the program's relative URIs resolve."});
  library.add<fn_encode_for_uri>(
      {"fn:encode-for-uri", "Percent-encodes a string, so that it can be one part of a URI."});
  library.add<fn_iri_to_uri>(
      {"fn:iri-to-uri", "Percent-encodes the characters that no URI may have."});
  library.add<fn_escape_html_uri>(
      {"fn:escape-html-uri", "Percent-encodes all characters but printable ASCII."});
}

}  // namespace xsparql
