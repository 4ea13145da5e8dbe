#include "adapters/sql/odbc/odbc_driver.hpp"

#include <array>
#include <utility>

#include "adapters/sql/odbc/mysql_catalogue.hpp"
#include "adapters/sql/odbc/odbc_catalogue.hpp"
#include "adapters/sql/odbc/odbc_dialect.hpp"

namespace xsparql::sql {
namespace {

// The memory that a driver reads one argument from, when the statement is executed.
class OdbcArgument {
 public:
  SQLRETURN bind(SQLHSTMT statement, SQLUSMALLINT number, const Argument& argument) {
    // SQL Server has other types for longer values.
    constexpr std::size_t longest_short = 4000;
    const auto bind_as = [&](SQLSMALLINT memory_type, SQLSMALLINT type, void* data,
                             std::size_t size, std::size_t bytes) {
      length_ = argument.is_null ? SQL_NULL_DATA : static_cast<SQLLEN>(bytes);
      return SQLBindParameter(statement, number, SQL_PARAM_INPUT, memory_type, type,
                              std::max<std::size_t>(size, 1), 0, data, static_cast<SQLLEN>(bytes),
                              &length_);
    };
    value_ = argument;
    switch (argument.kind) {
      case Kind::boolean:
        bit_ = argument.integer != 0 ? 1 : 0;
        return bind_as(SQL_C_BIT, SQL_BIT, &bit_, 1, sizeof bit_);
      case Kind::integer: {
        const bool is_small = std::in_range<std::int32_t>(argument.integer);
        return bind_as(SQL_C_SBIGINT, is_small ? SQL_INTEGER : SQL_BIGINT, &value_.integer, 19,
                       sizeof value_.integer);
      }
      case Kind::double_float:
        return bind_as(SQL_C_DOUBLE, SQL_DOUBLE, &value_.real, 15, sizeof value_.real);
      case Kind::binary: {
        const std::size_t size = value_.text.size();
        return bind_as(SQL_C_BINARY, size > longest_short ? SQL_LONGVARBINARY : SQL_VARBINARY,
                       value_.text.data(), size, size);
      }
      default: {
        wide_ = to_wide(argument.text);
        const std::size_t size = wide_.size() - 1;
        return bind_as(SQL_C_WCHAR, size > longest_short ? SQL_WLONGVARCHAR : SQL_WVARCHAR,
                       wide_.data(), size, size * sizeof(SQLWCHAR));
      }
    }
  }

 private:
  Argument value_;
  WideText wide_;
  SQLCHAR bit_ = 0;
  SQLLEN length_ = 0;
};

class OdbcDriver final : public Driver {
 public:
  explicit OdbcDriver(const std::string& url) : connection_(url), dialect_(connection_.product()) {
    if (is_mysql()) {
      // MariaDB's driver ends wide text at a U+0000, and passes narrow text on as it arrives.
      if (connection_.info(SQL_DRIVER_NAME).find("maodbc") != std::string::npos &&
          fetch("SELECT @@character_set_results").at(0).at(0) == "utf8mb4") {
        connection_.read_text_as_utf8();
      }
      execute("SET SESSION TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY");
      execute("START TRANSACTION WITH CONSISTENT SNAPSHOT");
    } else if (dialect_.product() == Product::other) {
      try_fetch("SET TRANSACTION READ ONLY");
    }
  }

  const Dialect& dialect() const override { return dialect_; }

  std::unique_ptr<Cursor> open(const std::string& text, std::span<const Argument> arguments,
                               const Context* context) override {
    WideText wide = to_wide(text);
    std::vector<OdbcArgument> bound(arguments.size());
    return connection_.open(text, context, [&](SQLHSTMT statement) {
      SQLRETURN status = SQLPrepareW(statement, wide.data(), SQL_NTS);
      if (SQL_SUCCEEDED(status) && is_mysql()) require_result(statement, text);
      for (std::size_t i = 0; i < bound.size() && SQL_SUCCEEDED(status); ++i) {
        status = bound[i].bind(statement, static_cast<SQLUSMALLINT>(i + 1), arguments[i]);
      }
      return SQL_SUCCEEDED(status) ? SQLExecute(statement) : status;
    });
  }

  bool fits_column(const Argument& argument) override {
    const std::string& charset = argument.column->cast_name;
    if (charset.empty()) return true;
    const std::string round_trip =
        fmt::format("SELECT CONVERT(? USING {})", dialect_.quote(charset));
    return fetch(round_trip, {argument.text}).at(0).at(0) == argument.text;
  }

  Folding folding() const override { return connection_.folding(); }
  std::vector<TableName> list_tables() override {
    return is_mysql() ? list_mysql_tables(*this) : list_odbc_tables(connection_, default_schema());
  }
  void describe(TableInfo& table) override {
    is_mysql() ? describe_mysql_table(*this, table) : describe_odbc_table(connection_, table);
  }
  std::optional<std::uint64_t> estimate_rows(const TableName& table) override {
    return is_mysql() ? estimate_mysql_rows(*this, table) : estimate_odbc_rows(connection_, table);
  }

 private:
  bool is_mysql() const { return dialect_.product() == Product::mysql; }

  // A read-only transaction does not stop SELECT ... INTO OUTFILE.
  static void require_result(SQLHSTMT prepared, const std::string& text) {
    SQLSMALLINT columns = 0;
    if (SQL_SUCCEEDED(SQLNumResultCols(prepared, &columns)) && columns > 0) return;
    throw statement_failure(text, "the statement gives no rows, and the database is read-only");
  }

  void execute(const std::string& text) {
    WideText wide = to_wide(text);
    connection_.open(text, nullptr, [&](SQLHSTMT statement) {
      return SQLExecDirectW(statement, wide.data(), SQL_NTS);
    });
  }

  // For standard SQL that a source may not know.
  std::vector<Record> try_fetch(const std::string& text) {
    try {
      return fetch(text);
    } catch (const Error&) {
      return {};
    }
  }

  std::string default_schema() {
    const bool is_sql_server = dialect_.product() == Product::sql_server;
    const auto records =
        try_fetch(is_sql_server ? "SELECT SCHEMA_NAME()" : "SELECT CURRENT_SCHEMA");
    return records.empty() ? "" : records[0].at(0);
  }

  OdbcConnection connection_;
  OdbcDialect dialect_;
};

}  // namespace

std::unique_ptr<Driver> open_odbc(const std::string& url) {
  return std::make_unique<OdbcDriver>(url);
}

std::vector<std::string> installed_odbc_drivers() {
  const OdbcHandle environment = OdbcHandle::environment();
  std::vector<std::string> names;
  std::array<SQLWCHAR, 256> name{};
  std::array<SQLWCHAR, 1024> attributes{};
  SQLSMALLINT size = 0;
  while (SQL_SUCCEEDED(SQLDriversW(environment.get(), SQL_FETCH_NEXT, name.data(), name.size(),
                                   &size, attributes.data(), attributes.size(), &size))) {
    names.push_back(from_wide_buffer(name));
  }
  return names;
}

}  // namespace xsparql::sql
