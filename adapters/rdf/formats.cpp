#include "adapters/rdf/formats.hpp"

#include <array>

#include "runtime/model/characters.hpp"

namespace xsparql::rdf {
namespace {

// Both tables are in the order of their enum.
constexpr std::array<FormatNames, 7> format_table{{
    {"turtle", "Turtle", "ttl turtle n3",
     "text/turtle application/x-turtle application/turtle text/n3 text/rdf+n3"},
    {"trig", "TriG", "trig", "application/trig application/x-trig"},
    {"ntriples", "N-Triples", "nt ntriples", "application/n-triples"},
    {"nquads", "N-Quads", "nq nquads", "application/n-quads text/x-nquads"},
    {"rdfxml", "RDF/XML", "rdf owl rdfs", "application/rdf+xml"},
    {"jsonld", "JSON-LD", "jsonld", "application/ld+json"},
    {"attl", "Annotated Turtle", "attl", "text/x-annotated-turtle"},
}};

constexpr std::array<FormatNames, 5> result_format_table{{
    {"srx", "SPARQL results in XML", "srx", "application/sparql-results+xml"},
    {"srj", "SPARQL results in JSON", "srj", "application/sparql-results+json"},
    {"csv", "CSV", "csv", "text/csv"},
    {"tsv", "TSV", "tsv", "text/tab-separated-values"},
    {"table", "a table", "", "text/plain"},
}};

template <class Enum>
std::optional<Enum> find_format(std::span<const FormatNames> table,
                                std::string_view FormatNames::* list, std::string_view word) {
  for (std::size_t i = 0; i < table.size(); ++i) {
    for (const std::string_view listed : split_at_space(table[i].*list)) {
      if (listed == word) return static_cast<Enum>(i);
    }
  }
  return std::nullopt;
}

}  // namespace

const FormatNames& names_of(Format format) {
  return format_table.at(static_cast<std::size_t>(format));
}

const FormatNames& names_of(ResultFormat format) {
  return result_format_table.at(static_cast<std::size_t>(format));
}

std::span<const FormatNames> all_formats() { return format_table; }
std::span<const FormatNames> all_result_formats() { return result_format_table; }

std::optional<Format> format_by_name(std::string_view name) {
  return find_format<Format>(format_table, &FormatNames::name, name);
}

std::optional<Format> format_by_extension(std::string_view extension) {
  return find_format<Format>(format_table, &FormatNames::extensions, extension);
}

std::optional<Format> format_by_media_type(std::string_view media_type) {
  return find_format<Format>(format_table, &FormatNames::media_types, media_type);
}

std::optional<ResultFormat> result_format_by_name(std::string_view name) {
  return find_format<ResultFormat>(result_format_table, &FormatNames::name, name);
}

std::optional<ResultFormat> result_format_by_extension(std::string_view extension) {
  return find_format<ResultFormat>(result_format_table, &FormatNames::extensions, extension);
}

}  // namespace xsparql::rdf
