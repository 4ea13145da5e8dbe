#pragma once

#include <string>
#include <vector>

namespace xsparql::testing {

// A cell that starts with `_:` is a blank node. Any other stands for itself.
using TextRow = std::vector<std::string>;

inline bool is_blank_cell(const std::string& cell) { return cell.starts_with("_:"); }

// Whether a one-to-one renaming of blank nodes turns one bag of rows into the other.
bool are_isomorphic(const std::vector<TextRow>& a, const std::vector<TextRow>& b);

}  // namespace xsparql::testing
