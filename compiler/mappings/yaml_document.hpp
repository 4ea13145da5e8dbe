#pragma once

#include "runtime/model/source.hpp"

namespace YAML {
class Node;
}

namespace xsparql::mappings {

// yaml-cpp takes any `?` in a flow list for the mark of a key, though YAML lets one stand inside
// text, as in a URL. So in the document's scalars this, which YAML forbids, stands for it.
constexpr char hidden_question_mark = '\x1A';
// YARRRML's escapes, such as `\:`, are none of YAML's, and yet its tools take them in double
// quotes. This stands for their backslash.
constexpr char hidden_backslash = '\x1C';

// The one document of a file, with its merge keys (`<<`) applied. It is a tree of bounded depth and
// size, even with its aliases expanded. Throws an Error with its place.
YAML::Node load_yaml(const SourceFile& file);

}  // namespace xsparql::mappings
