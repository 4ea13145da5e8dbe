#include "compiler/analysis/scope.hpp"

#include <algorithm>
#include <ranges>

namespace xsparql::analysis {

const Scope::Entry* Scope::find(Name name) const {
  const auto found = std::find_if(entries_.rbegin(), entries_.rend(), [&](const Entry& entry) {
    return entry.name == name && entry.is_variable();
  });
  return found == entries_.rend() ? nullptr : &*found;
}

bool Scope::has_note(Name name, Kind kind) const {
  return std::any_of(entries_.begin(), entries_.end(),
                     [&](const Entry& entry) { return entry.name == name && entry.kind == kind; });
}

std::vector<std::string> Scope::variable_names() const {
  std::vector<std::string> names;
  for (const auto& entry : std::views::reverse(entries_)) {
    if (entry.is_variable()) names.push_back("$" + entry.name.display());
  }
  return names;
}

}  // namespace xsparql::analysis
