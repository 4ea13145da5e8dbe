#pragma once

#include <functional>
#include <initializer_list>
#include <string>
#include <vector>

#include "adapters/sql/databases.hpp"
#include "runtime/sources/context.hpp"
#include "tests/support/scratch_folder.hpp"

namespace xsparql::testing {

class DatabaseServer;

// `odbc` is PostgreSQL through its ODBC driver, for the code that serves any ODBC source.
enum class Backend : std::uint8_t { sqlite, postgresql, mariadb, odbc };
const char* name_of(Backend backend);
// Started on first use, and shared by all tests.
DatabaseServer& server_of(Backend backend);

using Lines = std::vector<std::string>;

// The databases of one run.
class Run {
 public:
  // With a new database that a script has filled. Its BLOB and TIMESTAMP are spelled as the
  // backend needs.
  Run(Backend backend, std::string script, bool compat = false);
  explicit Run(sql::DatabaseOptions options);

  Databases& databases() { return *databases_; }
  Context& context() { return context_; }

  // Each table is "name" or "name alias".
  std::unique_ptr<sql::Statement> prepare(const sql::Select& select, const Lines& tables);
  Lines rows(sql::Statement& statement, const std::vector<Item>& parameters = {});
  Lines rows(const sql::Select& select, const Lines& tables,
             const std::vector<Item>& parameters = {});
  Lines query(const std::string& text);

 private:
  ScratchFolder folder_;
  std::unique_ptr<Databases> databases_;
  Context context_;
};

// The rows, sorted, with "|" between cells. A cell is NULL, its text, or text^^type.
Lines read_sorted(sql::Rows& rows);
// The whole message of the error that an action throws, or "no error".
std::string error_of(const std::function<void()>& action);
Item typed(std::string_view text, Type type);

sql::Expr column(std::string_view dotted_path);
sql::Expr parameter(std::size_t index = 0);
sql::Expr call(std::string function, std::vector<sql::Expr> operands);
sql::Expr compare(sql::Expr left, Comparator comparator, sql::Expr right);
sql::Expr combine(sql::Expr::Kind kind, std::vector<sql::Expr> operands);
sql::Select select(std::initializer_list<std::string_view> columns,
                   std::vector<sql::Expr> conditions = {});

}  // namespace xsparql::testing

#define EACH_BACKEND GENERATE(Backend::sqlite, Backend::postgresql, Backend::mariadb, Backend::odbc)
