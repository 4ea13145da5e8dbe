#include "adapters/sql/sqlite/sql_script.hpp"

#include "adapters/sql/line_ends.hpp"
#include "adapters/sql/query_text.hpp"
#include "adapters/sql/sqlite/sqlite_handles.hpp"
#include "adapters/sql/values/lexical.hpp"
#include "runtime/model/error.hpp"

namespace xsparql::sql {
namespace {

// Of the token that the latest error is about, within its statement. Negative if there is none.
int offset_of_error([[maybe_unused]] sqlite3* connection) {
#if SQLITE_VERSION_NUMBER >= 3038000
  return sqlite3_error_offset(connection);
#else
  return -1;
#endif
}

class ScriptRunner {
 public:
  ScriptRunner(sqlite3* connection, std::string name, std::string text,
               std::function<void()> check_interrupt)
      : connection_(connection),
        name_(std::move(name)),
        text_(std::move(text)),
        check_interrupt_(std::move(check_interrupt)) {
    sqlite3_progress_handler(connection_, instructions_between_checks, must_stop, this);
  }
  ScriptRunner(const ScriptRunner&) = delete;
  ScriptRunner& operator=(const ScriptRunner&) = delete;
  ~ScriptRunner() { sqlite3_progress_handler(connection_, 0, nullptr, nullptr); }

  void run() const {
    if (const std::size_t zero = text_.find('\0'); zero != std::string::npos) {
      throw Error("", "a SQL script cannot hold the character U+0000").at(place(&text_[zero]));
    }
    const char* const end = text_.data() + text_.size();
    const char* begun = nullptr;  // Where the open transaction began.
    for (const char* at = text_.data(); (at = skip_sql_filler({at, end}).data()) != end;) {
      if (sqlite3_get_autocommit(connection_) != 0) begun = at;
      at = run_statement(at);
    }
    if (sqlite3_get_autocommit(connection_) == 0) {
      throw Error("", "this transaction is never committed")
          .at(place(begun))
          .hint("the script may have been cut short; if not, end it with COMMIT");
    }
  }

 private:
  // No exception may pass through SQLite, so run_statement() asks again.
  static int must_stop(void* self) {
    try {
      static_cast<ScriptRunner*>(self)->check_interrupt_();
      return 0;
    } catch (const std::exception&) {
      return 1;
    }
  }

  // Returns where the statement ends.
  const char* run_statement(const char* start) const {
    sqlite3_stmt* handle = nullptr;
    const char* rest = nullptr;
    // Given a length, SQLite would copy the rest of the script for each statement.
    int status = sqlite3_prepare_v2(connection_, start, -1, &handle, &rest);
    const SqliteStatement statement(handle);
    if (status != SQLITE_OK) throw failure(start + std::max(offset_of_error(connection_), 0));
    if (!statement) return rest;
    do {
      status = sqlite3_step(handle);
    } while (status == SQLITE_ROW);
    check_interrupt_();
    if (status != SQLITE_DONE) throw failure(start);
    return rest;
  }

  Error failure(const char* at) const {
    if (sqlite3_errcode(connection_) == SQLITE_AUTH) {
      return Error("", "a SQL script may not reach other files").at(place(at));
    }
    return Error("", "{}", as_valid_utf8(sqlite3_errmsg(connection_)))
        .at(place(at))
        .hint("a .sql script is run by SQLite, and must be in its dialect");
  }

  Place place(const char* at) const {
    const auto offset = static_cast<std::uint32_t>(at - text_.data());
    return SourceFile(name_, "", text_).place(offset, offset);
  }

  sqlite3* connection_;
  std::string name_;
  std::string text_;
  std::function<void()> check_interrupt_;
};

}  // namespace

void run_sql_script(sqlite3* connection, std::string text, const std::string& name,
                    const std::function<void()>& check_interrupt) {
  ScriptRunner(connection, name, with_plain_line_ends(std::move(text)), check_interrupt).run();
}

}  // namespace xsparql::sql
