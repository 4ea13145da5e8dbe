#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace xsparql::sql {

// The scheme in lower case, without its colon. A plain path has none.
std::string url_scheme(std::string_view url);

// The passwords in a URL or a connection string, as views into it, in order. Where a password that
// was not escaped leaves its end in doubt, the view has too much rather than too little.
std::vector<std::string_view> find_passwords(std::string_view url);

// For messages and plans: each password becomes ***.
std::string redact_url(std::string_view url);
// For a client library's message, which may quote the URL. Only what follows the same `:` or `=` is
// replaced: to blank out a user's name would tell that it is the password too.
std::string without_passwords(std::string message, std::string_view url);

}  // namespace xsparql::sql
