#include "adapters/sql/query_text.hpp"

#include <algorithm>
#include <array>
#include <cctype>

#include "runtime/model/characters.hpp"
#include "runtime/model/error.hpp"

namespace xsparql::sql {
namespace {

// SQL Server needs no semicolon before a second statement.
constexpr std::array<std::string_view, 16> writing_words{
    "alter", "commit", "create", "delete", "deny",   "drop",     "exec",     "execute",
    "grant", "insert", "into",   "merge",  "revoke", "rollback", "truncate", "update"};

// Of the comment at the start; 0 if there is none.
std::size_t sql_comment_size(std::string_view text) {
  if (!text.starts_with("--") && !text.starts_with("/*")) return 0;
  const std::string_view closer = text.front() == '-' ? "\n" : "*/";
  const std::size_t at = text.find(closer, 2);
  return at == std::string_view::npos ? text.size() : at + closer.size();
}

// Of the comment, word, quoted text or single character at the start.
std::size_t sql_token_size(std::string_view text, Product product) {
  if (const std::size_t size = sql_comment_size(text); size > 0) return size;
  const bool is_bracket = text.front() == '[' && product == Product::sql_server;
  if (is_bracket || text.front() == '\'' || text.front() == '"') {
    const char closer = is_bracket ? ']' : text.front();
    std::size_t end = text.find(closer, 1);
    while (end < text.size() - 1 && text[end + 1] == closer) end = text.find(closer, end + 2);
    return std::min(end, text.size() - 1) + 1;
  }
  const auto is_letter = [](unsigned char c) {
    return c >= 0x80 || c == '_' || std::isalpha(c) != 0;
  };
  const auto size = std::find_if_not(text.begin(), text.end(), is_letter) - text.begin();
  return std::max<std::size_t>(static_cast<std::size_t>(size), 1);
}

void refuse_writes(std::string_view text, Product product) {
  while (!text.empty() && text.front() != ';') {
    const std::size_t size = sql_token_size(text, product);
    const std::string word = ascii_lower(text.substr(0, size));
    if (std::find(writing_words.begin(), writing_words.end(), word) != writing_words.end()) {
      throw Error("", "a query may not have the word {}", text.substr(0, size))
          .hint("databases are only read; if this is a name, put it in double quotes");
    }
    text.remove_prefix(size);
  }
  if (!skip_sql_filler(text).empty()) throw Error("", "a query must be a single statement");
}

}  // namespace

std::string_view skip_sql_filler(std::string_view text) {
  while (true) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n\f;"), text.size()));
    const std::size_t comment = sql_comment_size(text);
    if (comment == 0) return text;
    text.remove_prefix(comment);
  }
}

void require_query(std::string_view text, Product product) {
  if (text.find('\0') != std::string_view::npos) {
    throw Error("", "a SQL query cannot hold the character U+0000");
  }
  const std::string_view start = skip_sql_filler(text);
  const std::string word = ascii_lower(start.substr(0, start.find_first_of(" \t\r\n\f(*\"'`[/-")));
  const bool is_query = word == "select" || word == "with" || word == "values" || word == "table";
  if (!is_query && !start.starts_with('(')) {
    throw Error("", "{} is not a SQL query", excerpt(collapse_space(text)))
        .hint("databases are only read, so the statement must start with SELECT, WITH or VALUES");
  }
  if (product == Product::sql_server || product == Product::other) refuse_writes(start, product);
}

}  // namespace xsparql::sql
