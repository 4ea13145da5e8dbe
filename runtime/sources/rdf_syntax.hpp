#pragma once

#include <string>

#include "runtime/model/name.hpp"
#include "runtime/model/term.hpp"
#include "runtime/sources/resources.hpp"

namespace xsparql {

class Context;
class GraphValue;

// Reads and writes RDF as text. Every reading gets blank nodes of its own.
class RdfSyntax {
 public:
  virtual ~RdfSyntax() = default;

  // For HTTP's Accept header.
  virtual std::string_view media_types() const = 0;
  // Finds the format itself. Throws an Error at the place in the input.
  virtual void read(Input& input, QuadSink& sink, Context& context) = 0;
  // Turtle that a program has made, which may use the program's prefixes.
  virtual void read_turtle(std::string_view text, const Namespaces& prefixes, std::string_view base,
                           QuadSink& sink, Context& context) = 0;
  virtual std::string write_turtle(const GraphValue& graph) = 0;
};

}  // namespace xsparql
