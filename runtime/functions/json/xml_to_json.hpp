#pragma once

#include <cstdint>
#include <string>

#include "runtime/model/tree.hpp"

namespace xsparql {

enum class JsonLayout : std::uint8_t { compact, indented };

// The JSON that an element or a document in the W3C's XML form stands for. Throws FOJS0006 if it
// is not in that form, and FOJS0007 for a bad escape.
std::string xml_to_json(Node node, JsonLayout layout);

}  // namespace xsparql
