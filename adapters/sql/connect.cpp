#include "adapters/sql/connect.hpp"

#include <filesystem>

#include "adapters/sql/database_url.hpp"
#include "adapters/sql/odbc/odbc_driver.hpp"
#include "adapters/sql/postgresql/postgresql_driver.hpp"
#include "adapters/sql/sqlite/sqlite_driver.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/uri.hpp"

namespace xsparql::sql {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view url_forms =
    "a database is postgresql://…, odbc:…, sqlite:FILE, or the path of a SQLite file or a .sql "
    "script";

// Absolute, with no links and no `..`.
fs::path real_path(const fs::path& path) {
  std::error_code error;
  const fs::path absolute = fs::absolute(path, error);
  fs::path real = fs::weakly_canonical(absolute, error);
  // Behind a part that does not exist, `..` may have led back to a link that does.
  if (!error) real = fs::weakly_canonical(real, error);
  return error ? absolute.lexically_normal() : real;
}

bool is_inside_folder(const fs::path& path, const fs::path& folder) {
  const fs::path relative = path.lexically_relative(folder);
  return !relative.empty() && *relative.begin() != "..";
}

std::string path_in_url(const std::string& url, std::string_view scheme) {
  if (scheme == "file") return uri_to_path(url).value_or(url);
  if (scheme != "sqlite") return url;
  const std::string path = url.substr(scheme.size() + 1);
  return path.starts_with("//") ? path.substr(2) : path;
}

std::unique_ptr<Driver> open_database_file(const std::string& written,
                                           const DatabaseOptions& options) {
  const std::string name = redact_url(written);
  std::error_code error;
  fs::path path = real_path(fs::path(options.base_folder) / written);
  if (!fs::exists(path, error) && fs::exists(written, error)) path = real_path(written);
  if (options.sandbox && !is_inside_folder(path, real_path(*options.sandbox))) {
    throw Error("", "the database {} is outside the sandbox {}", name, *options.sandbox);
  }
  if (!fs::is_regular_file(path, error)) {
    throw Error("", "cannot open the database {}: {}", excerpt(name),
                error ? error.message() : "it is not a file")
        .hint(std::string(url_forms));
  }
  if (ascii_lower(written).ends_with(".sql"))
    return open_sql_script(options.read_script(path), name, options.check_interrupt);
  return open_sqlite_file(path, name);
}

}  // namespace

std::unique_ptr<Driver> connect(const std::string& url, const DatabaseOptions& options) {
  const std::string scheme = url_scheme(url);
  if (scheme == "postgresql" || scheme == "postgres" || scheme == "odbc") {
    if (options.sandbox) {
      throw Error("", "the sandbox allows no connection to the database {}", redact_url(url))
          .hint("use a SQLite file or a .sql script inside the sandbox");
    }
    return scheme == "odbc" ? open_odbc(url) : open_postgresql(url);
  }
  if (scheme != "sqlite" && scheme != "file" && url.find("://") != std::string::npos) {
    throw Error("", "there is no driver for the database {}", redact_url(url))
        .hint(fmt::format("{}; MySQL and SQL Server go through odbc:", url_forms));
  }
  return open_database_file(path_in_url(url, scheme), options);
}

}  // namespace xsparql::sql
