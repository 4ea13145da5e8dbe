#include "adapters/sql/names.hpp"

#include <algorithm>

#include "runtime/model/error.hpp"

namespace xsparql::sql {

std::vector<std::string> split_name(std::string_view name) {
  std::vector<std::string> parts(1);
  bool is_in_quotes = false;
  for (std::size_t at = 0; at < name.size(); ++at) {
    if (is_in_quotes && name.substr(at).starts_with("\"\"")) {
      parts.back() += name[at++];
    } else if (name[at] == '"' && (is_in_quotes || parts.back().empty())) {
      is_in_quotes = !is_in_quotes;
    } else if (name[at] == '.' && !is_in_quotes) {
      parts.emplace_back();
    } else {
      parts.back() += name[at];
    }
  }
  if (is_in_quotes || std::find(parts.begin(), parts.end(), "") != parts.end()) {
    throw Error("", "{} is not the name of a table", excerpt(name))
        .hint("write table or schema.table, with double quotes around a part that has a dot");
  }
  return parts;
}

std::string join_names(std::span<const std::string> names, std::string_view separator) {
  std::string text;
  for (const std::string& name : names) {
    if (&name != names.data()) text += separator;
    text += name;
  }
  return text;
}

std::string hint_at_names(std::string_view misspelt, std::span<const std::string> names,
                          std::string_view plural) {
  constexpr std::size_t most = 12;
  if (std::string nearest = suggest(misspelt, names); !nearest.empty()) return nearest;
  if (names.empty()) return fmt::format("there are no {}", plural);
  const std::string shown = join_names(names.first(std::min(names.size(), most)), ", ");
  return fmt::format("the {} are {}{}", plural, shown, names.size() > most ? ", ..." : "");
}

}  // namespace xsparql::sql
