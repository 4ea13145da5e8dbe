#pragma once

#include <cstddef>
#include <string_view>

#include "adapters/rdf/reading/serd_parser.hpp"

namespace xsparql::rdf {

// Takes apart the first line of some UTF-8, if it is a statement of N-Quads as programs write them:
// with no escape, no comment, and nothing but spaces between terms. This is several times as fast
// as Serd, and nothing is copied.
//
// Returns the line's size, without its end. For any other line, good or bad, it returns 0.
std::size_t scan_plain_line(std::string_view text, RawQuad& quad);

}  // namespace xsparql::rdf
