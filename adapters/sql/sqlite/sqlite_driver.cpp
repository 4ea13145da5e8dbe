#include "adapters/sql/sqlite/sqlite_driver.hpp"

#include <absl/container/flat_hash_map.h>

#include "adapters/sql/query_text.hpp"
#include "adapters/sql/sqlite/sql_script.hpp"
#include "adapters/sql/sqlite/sqlite_catalogue.hpp"
#include "adapters/sql/sqlite/sqlite_dialect.hpp"
#include "adapters/sql/sqlite/sqlite_handles.hpp"
#include "adapters/sql/values/lexical.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/supervisor.hpp"
#include "runtime/sources/context.hpp"

namespace xsparql::sql {
namespace {

// Refuses what would reach another file, or another connection. A plain VACUUM attaches a database
// that has no name.
int authorize_sqlite_action(void* /*data*/, int action, const char* subject, const char* /*detail*/,
                            const char* /*schema*/, const char* /*trigger*/) {
  if (action == SQLITE_ATTACH && (subject == nullptr || *subject != '\0')) return SQLITE_DENY;
  if (action != SQLITE_PRAGMA) return SQLITE_OK;
  const std::string pragma = ascii_lower(subject);
  return pragma.ends_with("_directory") || pragma.ends_with("_heap_limit") ? SQLITE_DENY
                                                                           : SQLITE_OK;
}

bool is_supervisor_interrupting() {
  return Supervisor::current() != nullptr && Supervisor::current()->reason() != nullptr;
}

// SQLite's own wait for a writer's lock cannot be interrupted.
int wait_for_sqlite_lock(void* /*data*/, int waits) {
  constexpr int milliseconds = 10;
  if (waits * milliseconds >= connect_timeout_seconds * 1000 || is_supervisor_interrupting())
    return 0;
  sqlite3_sleep(milliseconds);
  return 1;
}

Error cannot_open_sqlite(sqlite3* connection, const std::string& name) {
  const bool is_other_format = sqlite3_errcode(connection) == SQLITE_NOTADB;
  return Error("", "cannot open the database {}: {}", name, sqlite3_errmsg(connection))
      .hint(is_other_format ? "the name of a SQL script must end in .sql" : "");
}

SqliteConnection connect_to_sqlite(const std::string& path, int flags, const std::string& name) {
  sqlite3* handle = nullptr;
  const int status = sqlite3_open_v2(path.c_str(), &handle, flags | SQLITE_OPEN_NOMUTEX, nullptr);
  SqliteConnection connection(handle);
  if (status != SQLITE_OK) throw cannot_open_sqlite(handle, name);
  for (const int feature :
       {SQLITE_DBCONFIG_DQS_DML, SQLITE_DBCONFIG_DQS_DDL, SQLITE_DBCONFIG_ENABLE_LOAD_EXTENSION,
        SQLITE_DBCONFIG_ENABLE_FTS3_TOKENIZER}) {
    sqlite3_db_config(handle, feature, 0, nullptr);
  }
  sqlite3_set_authorizer(handle, authorize_sqlite_action, nullptr);
  sqlite3_busy_handler(handle, wait_for_sqlite_lock, nullptr);
  return connection;
}

int bind_sqlite_argument(sqlite3_stmt* statement, int number, const Argument& argument) {
  if (argument.is_null) return sqlite3_bind_null(statement, number);
  const std::string& text = argument.text;
  switch (argument.kind) {
    case Kind::integer:
    case Kind::boolean: return sqlite3_bind_int64(statement, number, argument.integer);
    case Kind::double_float: return sqlite3_bind_double(statement, number, argument.real);
    case Kind::binary:
      return sqlite3_bind_blob64(statement, number, text.data(), text.size(), SQLITE_TRANSIENT);
    default:
      return sqlite3_bind_text64(statement, number, text.data(), text.size(), SQLITE_TRANSIENT,
                                 SQLITE_UTF8);
  }
}

class SqliteDriver final : public Driver {
 public:
  SqliteDriver(SqliteConnection connection, const std::string& name)
      : connection_(std::move(connection)) {
    // Only now, as a dump of a virtual table writes to the schema.
    sqlite3_db_config(connection_.get(), SQLITE_DBCONFIG_DEFENSIVE, 1, nullptr);
    // The first read fixes the snapshot, and finds out whether this is a database at all.
    constexpr const char* start =
        "PRAGMA query_only = 1; BEGIN; SELECT 1 FROM sqlite_schema LIMIT 1";
    if (sqlite3_exec(connection_.get(), start, nullptr, nullptr, nullptr) != SQLITE_OK) {
      throw cannot_open_sqlite(connection_.get(), name);
    }
    add_dialect_functions(connection_.get());
    sqlite3_progress_handler(connection_.get(), instructions_between_checks, must_stop, this);
  }

  const Dialect& dialect() const override { return sqlite_dialect(); }
  std::unique_ptr<Cursor> open(const std::string& text, std::span<const Argument> arguments,
                               const Context* context) override;

  std::vector<TableName> list_tables() override { return list_sqlite_tables(*this); }
  void describe(TableInfo& table) override {
    describe_sqlite_table(*this, connection_.get(), table);
  }
  std::optional<std::uint64_t> estimate_rows(const TableName& table) override {
    return estimate_sqlite_rows(*this, table);
  }

  bool step(sqlite3_stmt* statement, const Context* context) {
    stepping_for_ = context;
    const int status = sqlite3_step(statement);
    stepping_for_ = nullptr;
    if (status == SQLITE_ROW || status == SQLITE_DONE) return status == SQLITE_ROW;
    if (context != nullptr) context->check_interrupt();
    // After a fault of the disk or the memory SQLite may roll back, and the snapshot is gone.
    if (sqlite3_get_autocommit(connection_.get()) != 0)
      throw FatalError(failure(sqlite3_sql(statement)));
    throw failure(sqlite3_sql(statement));
  }

  // Keeps a compiled statement for the next run of its text.
  void put_back(const std::string& text, SqliteStatement statement) {
    constexpr std::size_t most_kept = 256;
    sqlite3_reset(statement.get());
    if (idle_.size() >= most_kept) idle_.clear();
    idle_[text] = std::move(statement);
  }

 private:
  static int must_stop(void* self) {
    const Context* context = static_cast<SqliteDriver*>(self)->stepping_for_;
    return (context != nullptr ? context->is_interrupted() : is_supervisor_interrupting()) ? 1 : 0;
  }

  Error failure(std::string_view text) const {
    return statement_failure(text, sqlite3_errmsg(connection_.get()));
  }

  SqliteStatement compile(const std::string& text) {
    if (const auto kept = idle_.find(text); kept != idle_.end() && kept->second) {
      return std::move(kept->second);
    }
    sqlite3_stmt* handle = nullptr;
    const char* rest = nullptr;
    const int status = sqlite3_prepare_v2(connection_.get(), text.c_str(), -1, &handle, &rest);
    SqliteStatement statement(handle);
    if (status != SQLITE_OK) throw failure(text);
    if (!skip_sql_filler(rest).empty()) {
      throw statement_failure(text, "a query must be a single statement");
    }
    if (sqlite3_stmt_readonly(handle) == 0) {
      throw statement_failure(text, "the database is read-only");
    }
    return statement;
  }

  SqliteConnection connection_;
  absl::flat_hash_map<std::string, SqliteStatement> idle_;
  const Context* stepping_for_ = nullptr;
};

class SqliteCursor final : public Cursor {
 public:
  SqliteCursor(SqliteDriver& driver, std::string text, SqliteStatement statement,
               const Context* context)
      : driver_(driver),
        text_(std::move(text)),
        statement_(std::move(statement)),
        context_(context) {}
  SqliteCursor(const SqliteCursor&) = delete;
  SqliteCursor& operator=(const SqliteCursor&) = delete;
  ~SqliteCursor() override { driver_.put_back(text_, std::move(statement_)); }

  std::vector<Field> fields() override {
    const auto text = [](const char* bytes) {
      return as_valid_utf8(bytes != nullptr ? bytes : "");
    };
    std::vector<Field> fields;
    for (int i = 0; i < sqlite3_column_count(statement_.get()); ++i) {
      fields.push_back({text(sqlite3_column_name(statement_.get(), i)),
                        sqlite_type(text(sqlite3_column_decltype(statement_.get(), i)))});
    }
    return fields;
  }

  bool next() override { return driver_.step(statement_.get(), context_); }

  // A column's value may be read directly because the connection has no mutex.
  Stored value(std::size_t column) override {
    return stored_value(sqlite3_column_value(statement_.get(), static_cast<int>(column)));
  }

 private:
  SqliteDriver& driver_;
  std::string text_;
  SqliteStatement statement_;
  const Context* context_;
};

std::unique_ptr<Cursor> SqliteDriver::open(const std::string& text,
                                           std::span<const Argument> arguments,
                                           const Context* context) {
  SqliteStatement statement = compile(text);
  if (static_cast<std::size_t>(sqlite3_bind_parameter_count(statement.get())) > arguments.size()) {
    throw statement_failure(text, "a parameter has no value");
  }
  int number = 0;
  for (const Argument& argument : arguments) {
    if (bind_sqlite_argument(statement.get(), ++number, argument) != SQLITE_OK) throw failure(text);
  }
  return std::make_unique<SqliteCursor>(*this, text, std::move(statement), context);
}

}  // namespace

std::unique_ptr<Driver> open_sqlite_file(const std::string& path, const std::string& name) {
  return std::make_unique<SqliteDriver>(connect_to_sqlite(path, SQLITE_OPEN_READONLY, name), name);
}

std::unique_ptr<Driver> open_sql_script(std::string text, const std::string& name,
                                        const std::function<void()>& check_interrupt) {
  SqliteConnection connection = connect_to_sqlite(":memory:", SQLITE_OPEN_READWRITE, name);
  run_sql_script(connection.get(), std::move(text), name, check_interrupt);
  return std::make_unique<SqliteDriver>(std::move(connection), name);
}

}  // namespace xsparql::sql
