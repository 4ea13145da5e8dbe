#pragma once

#include <cstdint>
#include <string_view>

#include "adapters/rdf/turtle_lexer.hpp"

// What follows a statement's dot on its line. Each function takes a lexer that is just past the
// dot.
namespace xsparql::rdf {

// Without the comment and the space around it.
std::string_view rest_of_line(TurtleLexer lexer);

enum class Sequel : std::uint8_t {
  turtle,  // Or nothing.
  annotation,
  annotation_if_last,  // The text ends too soon to tell; more of it would.
};

// Whatever could be the start of valid Turtle is Turtle.
Sequel classify_rest_of_line(TurtleLexer lexer);

}  // namespace xsparql::rdf
