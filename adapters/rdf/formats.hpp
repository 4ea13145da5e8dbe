#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "runtime/sources/resources.hpp"

namespace xsparql::rdf {

enum class Format : std::uint8_t { turtle, trig, ntriples, nquads, rdfxml, jsonld, attl };
// Of the solutions of a SPARQL query, or its boolean.
enum class ResultFormat : std::uint8_t { srx, srj, csv, tsv, table };

// Each list is of words between spaces, the usual one first.
struct FormatNames {
  std::string_view name;  // For `--to` and `--from`.
  std::string_view title;
  std::string_view extensions;
  std::string_view media_types;
};

const FormatNames& names_of(Format format);
const FormatNames& names_of(ResultFormat format);
std::span<const FormatNames> all_formats();
std::span<const FormatNames> all_result_formats();

// Extensions have no dot, and media types no parameters. Both are in lower case.
std::optional<Format> format_by_name(std::string_view name);
std::optional<Format> format_by_extension(std::string_view extension);
std::optional<Format> format_by_media_type(std::string_view media_type);
std::optional<ResultFormat> result_format_by_name(std::string_view name);
std::optional<ResultFormat> result_format_by_extension(std::string_view extension);

constexpr bool is_line_based(Format f) { return f == Format::ntriples || f == Format::nquads; }
constexpr bool has_named_graphs(Format f) {
  return f == Format::trig || f == Format::nquads || f == Format::jsonld;
}

// What the media type or else the extension says, unless the first bytes show otherwise. It
// consumes nothing. Annotated Turtle under another name gives Format::turtle: annotations can begin
// on any line, so the reader recognises them. Throws an Error for an HTML page.
Format recognize_format(Input& input);
// srx, srj or tsv, by the first bytes. It consumes nothing.
std::optional<ResultFormat> recognize_result_format(Input& input);

}  // namespace xsparql::rdf
