#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/sources/sql_catalogue.hpp"

namespace xsparql::sql {

// Splits `port."old.crew"` at the dots outside quotes, and removes the quotes. Throws if it is
// not a name.
std::vector<std::string> split_name(std::string_view name);
std::string join_names(std::span<const std::string> names, std::string_view separator);

// Suggests the nearest of the real names, or failing that lists the first few.
std::string hint_at_names(std::string_view misspelt, std::span<const std::string> names,
                          std::string_view plural);

using SameName = bool (*)(std::string_view, std::string_view);

// Pointers to the candidates that a name means: those spelled exactly as it is, or if there are
// none, those that differ in case. `matches(candidate, same)` compares names by `same`.
template <class Candidates, class Matches>
auto find_by_name(Candidates& candidates, Matches matches) {
  const SameName exactly = [](std::string_view a, std::string_view b) { return a == b; };
  std::vector<decltype(&candidates.front())> found;
  for (const SameName same : {exactly, &is_same_name}) {
    for (auto& candidate : candidates) {
      if (matches(candidate, same)) found.push_back(&candidate);
    }
    if (!found.empty()) break;
  }
  return found;
}

}  // namespace xsparql::sql
