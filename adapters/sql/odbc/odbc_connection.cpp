#include "adapters/sql/odbc/odbc_connection.hpp"

#include <array>

#include "adapters/sql/names.hpp"
#include "adapters/sql/odbc/odbc_cursor.hpp"
#include "adapters/sql/odbc/odbc_driver.hpp"
#include "runtime/sources/context.hpp"

namespace xsparql::sql {
namespace {

std::string odbc_connection_string(std::string_view url) {
  const std::string settings(url.substr(url.find(':') + 1));
  // UseDeclareFetch=1 would make PostgreSQL's driver stream, but 13.02 then crashes in SQLFetch if
  // the connection is cut.
  return settings.find('=') == std::string::npos ? "DSN=" + settings : settings;
}

Error odbc_connection_failure(const std::string& url, const Diagnostic& diagnostic) {
  Error error = connection_failure(url, diagnostic.message);
  const bool lacks_driver = diagnostic.state.starts_with("IM") || diagnostic.state == "01000";
  if (!lacks_driver) return error;
  const std::string drivers = join_names(installed_odbc_drivers(), ", ");
  return std::move(error).hint(fmt::format(
      "write odbc:DSN=NAME or odbc:Driver={{NAME}};Server=…; the installed drivers are: {}",
      drivers.empty() ? "none" : drivers));
}

Product product_named(std::string_view name) {
  if (name.starts_with("MySQL") || name.starts_with("MariaDB")) return Product::mysql;
  return name.find("SQL Server") != std::string_view::npos ? Product::sql_server : Product::other;
}

}  // namespace

OdbcConnection::OdbcConnection(std::string url)
    : url_(std::move(url)),
      environment_(OdbcHandle::environment()),
      connection_(SQL_HANDLE_DBC, environment_.get()),
      watch_([this] { SQLCancel(waiting_); }) {
  const auto set = [&](SQLINTEGER attribute, SQLULEN value) {
    return SQL_SUCCEEDED(SQLSetConnectAttrW(connection_.get(), attribute, as_attribute(value), 0));
  };
  set(SQL_ATTR_LOGIN_TIMEOUT, connect_timeout_seconds);
  WideText settings = to_wide(odbc_connection_string(url_));
  if (!SQL_SUCCEEDED(SQLDriverConnectW(connection_.get(), nullptr, settings.data(), SQL_NTS,
                                       nullptr, 0, nullptr, SQL_DRIVER_NOPROMPT))) {
    throw odbc_connection_failure(url_, connection_.diagnostic());
  }
  product_ = product_named(info(SQL_DBMS_NAME));
  // A driver may lack any of these. On SQL Server, repeatable reads would lock out all writers.
  set(SQL_ATTR_ACCESS_MODE, SQL_MODE_READ_ONLY);
  if (product_ != Product::sql_server) set(SQL_ATTR_TXN_ISOLATION, SQL_TXN_REPEATABLE_READ);
  set(SQL_ATTR_AUTOCOMMIT, SQL_AUTOCOMMIT_OFF);
}

OdbcConnection::~OdbcConnection() {
  SQLEndTran(SQL_HANDLE_DBC, connection_.get(), SQL_ROLLBACK);
  SQLDisconnect(connection_.get());
}

std::string OdbcConnection::info(SQLUSMALLINT what) const {
  std::array<SQLWCHAR, 256> buffer{};
  SQLSMALLINT size = 0;
  SQLGetInfoW(connection_.get(), what, buffer.data(), sizeof buffer, &size);
  return from_wide_buffer(buffer);
}

Folding OdbcConnection::folding() const {
  const auto case_of = [&](SQLUSMALLINT what) {
    SQLUSMALLINT answer = 0;
    SQLGetInfoW(connection_.get(), what, &answer, sizeof answer, nullptr);
    return answer;
  };
  // MySQL's drivers speak of the names of tables, which are files.
  if (product_ != Product::other || case_of(SQL_QUOTED_IDENTIFIER_CASE) != SQL_IC_SENSITIVE)
    return Folding::none;
  const SQLUSMALLINT plain = case_of(SQL_IDENTIFIER_CASE);
  if (plain == SQL_IC_LOWER) return Folding::lower;
  return plain == SQL_IC_UPPER ? Folding::upper : Folding::none;
}

bool OdbcConnection::supports(SQLUSMALLINT function) const {
  SQLUSMALLINT is_supported = SQL_FALSE;
  SQLGetFunctions(connection_.get(), function, &is_supported);
  return is_supported == SQL_TRUE;
}

std::unique_ptr<Cursor> OdbcConnection::open(const std::string& text, const Context* context,
                                             OdbcStart start) {
  if (reading_ != nullptr) reading_->read_rest();
  if (loss_) throw Error(*loss_);
  OdbcHandle statement(SQL_HANDLE_STMT, connection_.get());
  if (statement.get() == nullptr) fail(connection_.diagnostic(), text);
  call(statement, text, context, start);
  return std::make_unique<OdbcCursor>(*this, std::move(statement), text, context);
}

SQLRETURN OdbcConnection::call(const OdbcHandle& statement, const std::string& text,
                               const Context* context, OdbcStart action) {
  waiting_ = statement.get();
  const SQLRETURN status = [&] {
    const InterruptWatch::Guard guard(watch_, context);
    return action(statement.get());
  }();
  if (context != nullptr) context->check_interrupt();
  if (!SQL_SUCCEEDED(status) && status != SQL_NO_DATA) fail(statement.diagnostic(), text);
  return status;
}

void OdbcConnection::fail(const Diagnostic& diagnostic, const std::string& text) {
  SQLUINTEGER is_dead = SQL_CD_FALSE;
  SQLGetConnectAttrW(connection_.get(), SQL_ATTR_CONNECTION_DEAD, &is_dead, 0, nullptr);
  if (is_dead != SQL_CD_TRUE && !diagnostic.state.starts_with("08")) {
    throw statement_failure(text, diagnostic.message);
  }
  loss_ = lost_connection(url_, diagnostic.message);
  throw Error(*loss_);
}

}  // namespace xsparql::sql
