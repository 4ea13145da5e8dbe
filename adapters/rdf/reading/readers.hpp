#pragma once

#include <cstdint>
#include <string_view>

#include "adapters/rdf/formats.hpp"
#include "adapters/xml/reader.hpp"
#include "runtime/annotations/annotation.hpp"
#include "runtime/sources/context.hpp"

namespace xsparql::rdf {

// Serd recurses on `[` and `(`, with about 600 bytes of stack for each.
constexpr std::size_t max_turtle_nesting = 2000;

// What every reader is given.
struct Reading {
  Input& input;  // For all but RDF/XML, already decoded to UTF-8.
  std::string_view base;
  QuadSink& sink;
  Context& context;
};

enum class BadLines : std::uint8_t { fail, skip };
// N-Triples or N-Quads. Returns how many lines it skipped.
std::uint64_t read_lines(const Reading& reading, Format format, BadLines bad_lines);

struct TurtleDialect {
  enum class Annotations : std::uint8_t {
    never,
    where_evident,  // What follows a dot on its line is one if it cannot be Turtle.
    always,
  };

  bool has_graphs = false;
  Annotations annotations = Annotations::never;
  const annotations::Domain* domain = nullptr;  // Until an `@domain`.
  const Namespaces* prefixes = nullptr;         // Declared from the start.
};
// Turtle, TriG or Annotated Turtle.
void read_turtle_dialect(const Reading& reading, const TurtleDialect& dialect);

void read_rdf_xml(const Reading& reading, const xml::ReadOptions& options);

}  // namespace xsparql::rdf
