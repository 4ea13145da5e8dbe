#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace xsparql {

// Whether it starts with a scheme and a colon.
bool has_scheme(std::string_view reference);
// Resolves a reference as RFC 3986 says. With an empty base, it stays as it is.
std::string resolve_uri(std::string_view reference, std::string_view base);

// Whether it has a scheme and no character that RDF syntaxes forbid in an IRI.
bool is_absolute_iri(std::string_view text);
// Percent-encodes the characters that RDF syntaxes forbid in an IRI.
std::string escape_iri(std::string_view text);
// Percent-encodes each byte that `keep` does not accept.
std::string percent_encode(std::string_view text, bool (*keep)(unsigned char));
std::string percent_decode(std::string_view text);
// Whether some % is not followed by two hexadecimal digits.
bool has_stray_percent(std::string_view text);

// Between absolute paths and file: URIs. A URI of another scheme has no path.
std::string path_to_uri(std::string_view path);
std::optional<std::string> uri_to_path(std::string_view uri);

}  // namespace xsparql
