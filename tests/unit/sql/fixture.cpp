#include "fixture.hpp"

#include <algorithm>
#include <array>

#include "runtime/model/atomize.hpp"
#include "runtime/model/cast.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/term.hpp"
#include "runtime/sources/text_decoding.hpp"
#include "tests/support/database_servers.hpp"

namespace xsparql::testing {
namespace {

PostgresqlServer& postgresql_server() {
  static PostgresqlServer server;
  return server;
}

void replace_all(std::string& text, std::string_view from, std::string_view to) {
  for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size()) {
    text.replace(at, from.size(), to);
  }
}

std::string create_database(Backend backend, std::string script, const ScratchFolder& folder) {
  if (backend == Backend::sqlite) return folder.write("test.sql", script);
  if (backend == Backend::mariadb) {
    replace_all(script, "TIMESTAMP", "DATETIME(6)");
  } else {
    replace_all(script, "BLOB", "BYTEA");
    replace_all(script, " X'", " '\\x");
  }
  std::string url = server_of(backend).create_database(script);
  if (backend != Backend::odbc) return url;
  return postgresql_server().odbc_url(postgresql_server().last_database());
}

std::string show_cell(const Item& cell) {
  if (cell.is_absent()) return "NULL";
  const Type type = is_term(cell.type()) ? view_of(cell).type : cell.type();
  if (type == Type::string) return string_of(cell);
  return fmt::format("{}^^{}", string_of(cell), type_name(type).substr(3));
}

}  // namespace

const char* name_of(Backend backend) {
  constexpr std::array names{"SQLite", "PostgreSQL", "MariaDB", "PostgreSQL through ODBC"};
  return names.at(static_cast<std::size_t>(backend));
}

DatabaseServer& server_of(Backend backend) {
  if (backend != Backend::mariadb) return postgresql_server();
  static MariadbServer server;
  return server;
}

static std::unique_ptr<Databases> databases_reading_files(sql::DatabaseOptions options) {
  options.read_script = [](const std::string& path) {
    const std::string bytes = read_file(path);
    MemoryInput input(bytes, {.name = path});
    return read_text(input, {.fallback = Decoding::Fallback::windows_1252});
  };
  return sql::make_databases(std::move(options));
}

Run::Run(Backend backend, std::string script, bool compat)
    : databases_(databases_reading_files(
          {.databases = {{"", create_database(backend, std::move(script), folder_)}},
           .compat = compat})),
      context_({.databases = databases_.get()}) {}

Run::Run(sql::DatabaseOptions options)
    : databases_(databases_reading_files(std::move(options))),
      context_({.databases = databases_.get()}) {}

std::unique_ptr<sql::Statement> Run::prepare(const sql::Select& select, const Lines& tables) {
  std::vector<sql::TableRef> references;
  for (const std::string& table : tables) {
    const std::size_t space = table.ends_with('"') ? std::string::npos : table.rfind(' ');
    references.push_back({.name = table.substr(0, space),
                          .alias = space == std::string::npos ? "" : table.substr(space + 1)});
  }
  return databases_->prepare(select, references);
}

Lines Run::rows(sql::Statement& statement, const std::vector<Item>& parameters) {
  return read_sorted(*statement.run(parameters, context_));
}

Lines Run::rows(const sql::Select& select, const Lines& tables,
                const std::vector<Item>& parameters) {
  return rows(*prepare(select, tables), parameters);
}

Lines Run::query(const std::string& text) {
  return read_sorted(*databases_->query(text, context_));
}

Lines read_sorted(sql::Rows& rows) {
  Lines lines;
  while (rows.next()) {
    std::string& line = lines.emplace_back();
    for (const Item& cell : rows.cells()) {
      line += (&cell == rows.cells().data() ? "" : "|") + show_cell(cell);
    }
  }
  std::sort(lines.begin(), lines.end());
  return lines;
}

std::string error_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const Error& error) {
    return error.render();
  }
  return "no error";
}

Item typed(std::string_view text, Type type) { return cast(Item::untyped(text), type); }

sql::Expr column(std::string_view dotted_path) {
  sql::Expr expr{.kind = sql::Expr::Kind::column, .path = {""}};
  for (const char c : dotted_path) {
    if (c == '.') {
      expr.path.emplace_back();
    } else {
      expr.path.back() += c;
    }
  }
  return expr;
}

sql::Expr parameter(std::size_t index) {
  return {.kind = sql::Expr::Kind::parameter, .parameter = index};
}

sql::Expr call(std::string function, std::vector<sql::Expr> operands) {
  return {.kind = sql::Expr::Kind::call,
          .function = std::move(function),
          .star = operands.empty(),
          .operands = std::move(operands)};
}

sql::Expr compare(sql::Expr left, Comparator comparator, sql::Expr right) {
  return {.kind = sql::Expr::Kind::comparison,
          .comparator = comparator,
          .operands = {std::move(left), std::move(right)}};
}

sql::Expr combine(sql::Expr::Kind kind, std::vector<sql::Expr> operands) {
  return {.kind = kind, .operands = std::move(operands)};
}

sql::Select select(std::initializer_list<std::string_view> columns,
                   std::vector<sql::Expr> conditions) {
  sql::Select query{.conditions = std::move(conditions)};
  for (const std::string_view name : columns) query.columns.push_back(column(name));
  return query;
}

}  // namespace xsparql::testing
