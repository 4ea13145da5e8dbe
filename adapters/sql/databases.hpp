#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "runtime/model/error.hpp"
#include "runtime/sources/sql_query.hpp"

namespace xsparql::sql {

struct NamedUrl {
  std::string name;  // Empty for the default database. The tables of any other are NAME.table.
  // postgresql://…, odbc:…, sqlite:FILE, or the path of a SQLite file or a .sql script.
  std::string url;
};

struct DatabaseOptions {
  std::vector<NamedUrl> databases;
  // A relative path is looked for here, and then in the working directory.
  std::string base_folder;
  // If set, only files inside this folder are opened, and no server.
  std::optional<std::string> sandbox;
  // Cells are untyped text, as in the Java XSPARQL.
  bool compat = false;
  // Called while a .sql script loads, which may be before there is a Context. It throws to stop.
  std::function<void()> check_interrupt = [] {};
  std::function<void(const Error&)> warn = [](const Error&) {};
  // Gives the text of the .sql script at an absolute path.
  std::function<std::string(const std::string&)> read_script;
};

// Opens nothing yet. Throws if two databases have the same name.
std::unique_ptr<Databases> make_databases(DatabaseOptions options);

}  // namespace xsparql::sql
