#include "adapters/sql/query_text.hpp"

#include <algorithm>

#include "runtime/model/characters.hpp"
#include "runtime/model/error.hpp"

namespace xsparql::sql {

std::string_view skip_sql_filler(std::string_view text) {
  const auto skip_past = [&](std::string_view closer) {
    const std::size_t at = text.find(closer, 2);
    text.remove_prefix(at == std::string_view::npos ? text.size() : at + closer.size());
  };
  while (true) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n\f;"), text.size()));
    if (text.starts_with("--")) {
      skip_past("\n");
    } else if (text.starts_with("/*")) {
      skip_past("*/");
    } else {
      return text;
    }
  }
}

void require_query(std::string_view text) {
  if (text.find('\0') != std::string_view::npos) {
    throw Error("", "a SQL query cannot hold the character U+0000");
  }
  const std::string_view start = skip_sql_filler(text);
  const std::string word = ascii_lower(start.substr(0, start.find_first_of(" \t\r\n\f(*\"'`[/-")));
  const bool is_query = word == "select" || word == "with" || word == "values" || word == "table";
  if (is_query || start.starts_with('(')) return;
  throw Error("", "{} is not a SQL query", excerpt(collapse_space(text)))
      .hint("databases are only read, so the statement must start with SELECT, WITH or VALUES");
}

}  // namespace xsparql::sql
