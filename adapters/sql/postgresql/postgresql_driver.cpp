#include "adapters/sql/postgresql/postgresql_driver.hpp"

#include <algorithm>
#include <map>
#include <pqxx/pqxx>

#include "adapters/sql/interrupt_watch.hpp"
#include "adapters/sql/postgresql/postgresql_catalogue.hpp"
#include "adapters/sql/postgresql/postgresql_dialect.hpp"
#include "adapters/sql/postgresql/postgresql_url.hpp"
#include "adapters/sql/values/lexical.hpp"
#include "runtime/sources/context.hpp"

// A run is one transaction with one savepoint, to which a failed statement rolls back. That would
// close the cursors declared since, so each cursor moves the savepoint past itself with its first
// fetch. Finished cursors are closed with the next such fetch, and a small result takes two round
// trips in all.
namespace xsparql::sql {
namespace {

// A database that declares no encoding has its bytes passed on as they are, for us to check.
// Compiling a union of hundreds of queries to machine code would take longer than running it.
constexpr const char* postgresql_session_start = R"(
    BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY;
    SET LOCAL DateStyle = ISO; SET LOCAL TimeZone = UTC; SET LOCAL bytea_output = hex;
    SET LOCAL extra_float_digits = 3; SET LOCAL cursor_tuple_fraction = 1;
    SET LOCAL client_min_messages = error;
    SELECT set_config(name, 'off', true) FROM pg_settings WHERE name = 'jit';
    SELECT set_config('client_encoding', CASE current_setting('server_encoding')
                                         WHEN 'SQL_ASCII' THEN 'SQL_ASCII' ELSE 'UTF8' END, true);
    SAVEPOINT sound)";

constexpr std::size_t first_batch_rows = 128;

// The server's message and hint, without the excerpt of a text that has our DECLARE in it.
std::string reason_in(std::string_view message) {
  if (message.starts_with("ERROR:")) message.remove_prefix(6);
  std::string reason(message.substr(0, message.find('\n')));
  if (const std::size_t hint = message.find("\nHINT:"); hint != std::string_view::npos) {
    reason.append(".").append(message.substr(hint + 6, message.find('\n', hint + 1) - hint - 6));
  }
  return reason;
}

class PostgresqlDriver final : public Driver {
 public:
  explicit PostgresqlDriver(const std::string& url)
      : url_(url),
        connection_(libpq_url(url)),
        quiet_(connection_),
        session_(connection_),
        watch_([this] { cancel(); }) {
    session_.exec(postgresql_session_start);
  }

  const Dialect& dialect() const override { return postgresql_dialect(); }
  std::unique_ptr<Cursor> open(const std::string& text, std::span<const Argument> arguments,
                               const Context* context) override;

  bool fits_column(const Argument& argument) override {
    std::string probe = "SELECT " + dialect().placeholder(1, argument);
    if (argument.kind == Kind::foreign) probe += "::" + argument.column->cast_name;
    try {
      execute(probe, {&argument, 1}, probe, nullptr);
      return true;
    } catch (const Error&) {
      return false;
    }
  }

  Folding folding() const override { return Folding::lower; }
  std::vector<TableName> list_tables() override { return list_postgresql_tables(*this); }
  void describe(TableInfo& table) override { describe_postgresql_table(*this, table); }

  // The planner has a figure for views, and for tables that were never analysed, too.
  std::optional<std::uint64_t> estimate_rows(const TableName& table) override {
    const std::string text = "EXPLAIN SELECT FROM " + qualified_name(table, dialect());
    const std::string plan = command(text, text, nullptr)[0][0].c_str();
    const std::size_t at = plan.rfind(" rows=");
    return at == std::string::npos ? std::nullopt : parse_row_count(plan.substr(at + 6));
  }

  // Our own commands, on behalf of the statement that a failure then names.
  pqxx::result command(const std::string& commands, const std::string& statement,
                       const Context* context) {
    return send(statement, context, [&] { return session_.exec(commands); });
  }

  void close_later(const std::string& cursor) { closings_ += fmt::format("CLOSE {}; ", cursor); }

  const ColumnType& type(std::uint32_t id) {
    if (!types_.contains(id)) {
      std::optional<ColumnType> builtin = builtin_postgresql_type(id);
      types_.emplace(id, builtin ? std::move(*builtin) : look_up_postgresql_type(*this, id));
    }
    return types_[id];
  }

 private:
  template <class Call>
  pqxx::result send(const std::string& statement, const Context* context, Call call) {
    // libpqxx 6 would reconnect, to another snapshot.
    if (loss_) throw Error(*loss_);
    try {
      const InterruptWatch::Guard guard(watch_, context);
      return call();
    } catch (const std::bad_alloc&) {
      throw;
    } catch (const std::exception& failure) {  // Not all of libpqxx's are runtime errors.
      recover(failure.what());
      if (context != nullptr) context->check_interrupt();
      if (loss_) throw Error(*loss_);
      throw statement_failure(statement, reason_in(failure.what()));
    }
  }

  void recover(std::string_view reason) {
    try {
      if (connection_.is_open()) {
        session_.exec("ROLLBACK TO sound");
        return;
      }
    } catch (const std::runtime_error&) {  // NOLINT(bugprone-empty-catch): reported below
    }
    loss_ = lost_connection(url_, reason);
  }

  void cancel() noexcept {
    try {
      connection_.cancel_query();
    } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): the watch tries again
    }
  }

  // This protocol takes a single statement, so a program's own SQL cannot end the transaction.
  void execute(const std::string& text, std::span<const Argument> arguments,
               const std::string& statement, const Context* context) {
    std::vector<std::optional<std::string>> values;
    std::vector<const char*> pointers;
    for (const Argument& argument : arguments) values.push_back(postgresql_text(argument));
    for (const auto& value : values) pointers.push_back(value ? value->c_str() : nullptr);
    send(statement, context, [&] {
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"  // Its successor is not in libpqxx 6.
      return session_.exec_params(text, pqxx::prepare::make_dynamic_params(pointers));
#pragma GCC diagnostic pop
    });
  }

  std::string url_;
  pqxx::connection connection_;
  pqxx::quiet_errorhandler quiet_;
  pqxx::nontransaction session_;
  InterruptWatch watch_;
  std::optional<Error> loss_;
  std::string closings_;
  std::uint64_t cursor_count_ = 0;
  std::map<std::uint32_t, ColumnType> types_;
};

class PostgresqlCursor final : public Cursor {
 public:
  PostgresqlCursor(PostgresqlDriver& driver, std::string name, std::string text,
                   const Context* context)
      : driver_(driver), name_(std::move(name)), text_(std::move(text)), context_(context) {}
  PostgresqlCursor(const PostgresqlCursor&) = delete;
  PostgresqlCursor& operator=(const PostgresqlCursor&) = delete;
  ~PostgresqlCursor() override { driver_.close_later(name_); }

  void fetch(std::string_view commands_before = {}) {
    batch_ = driver_.command(fmt::format("{}FETCH {} FROM {}", commands_before, batch_rows_, name_),
                             text_, context_);
    rows_read_ = 0;
    batch_bytes_ = 0;
    batch_size_ = static_cast<std::size_t>(batch_.size());
    types_.clear();
    for (pqxx::row::size_type i = 0; i < batch_.columns(); ++i)
      types_.push_back(batch_.column_type(i));
  }

  std::vector<Field> fields() override {
    std::vector<Field> fields;
    for (pqxx::row::size_type i = 0; i < batch_.columns(); ++i) {
      fields.push_back({as_valid_utf8(batch_.column_name(i)), driver_.type(batch_.column_type(i))});
    }
    return fields;
  }

  bool next() override {
    if (rows_read_ == batch_rows_) {
      grow_batch();
      fetch();
    }
    cell_.reset();
    if (rows_read_ == batch_size_) return false;
    cell_.emplace(batch_[static_cast<pqxx::result::size_type>(rows_read_++)], 0);
    column_ = 0;
    return true;
  }

  Stored value(std::size_t column) override {
    constexpr pqxx::oid bytea = 17;
    constexpr pqxx::oid numeric = 1700;
    pqxx::row::const_iterator& cell = cell_.value();
    cell += static_cast<int>(column) - static_cast<int>(std::exchange(column_, column));
    const std::size_t size = cell->size();
    if (size == 0 && cell->is_null()) return {};
    const std::string_view text(cell->c_str(), size);
    batch_bytes_ += text.size();
    if (types_[column] == bytea && text.starts_with("\\x")) {
      bytes_.clear();
      append_bytes_of_hex(bytes_, text.substr(2));
      return {Stored::Form::bytes, bytes_};
    }
    if (types_[column] == numeric && (text == "NaN" || text.ends_with("Infinity"))) {
      return {.form = Stored::Form::real, .real = parse_double(text).value_or(0)};
    }
    return {Stored::Form::text, text};
  }

 private:
  // Larger each time, as far as the size of the rows so far allows.
  void grow_batch() {
    constexpr std::size_t most_rows = 8192;
    constexpr std::size_t most_bytes = 8 << 20;
    const std::size_t row_bytes = batch_bytes_ / batch_rows_ + 1;
    batch_rows_ = std::min({batch_rows_ * 4, most_rows, most_bytes / row_bytes + 1});
  }

  PostgresqlDriver& driver_;
  std::string name_;
  std::string text_;
  const Context* context_;
  pqxx::result batch_;
  std::size_t batch_rows_ = first_batch_rows;  // How many were asked for.
  std::size_t batch_bytes_ = 0;
  std::size_t batch_size_ = 0;
  std::vector<pqxx::oid> types_;
  std::size_t rows_read_ = 0;
  // Moving this along a row is cheap, whereas each new field counts references to the result.
  std::optional<pqxx::row::const_iterator> cell_;
  std::size_t column_ = 0;
  std::string bytes_;
};

std::unique_ptr<Cursor> PostgresqlDriver::open(const std::string& text,
                                               std::span<const Argument> arguments,
                                               const Context* context) {
  const std::string name = fmt::format("c{}", ++cursor_count_);
  execute(fmt::format("DECLARE {} NO SCROLL CURSOR FOR {}", name, text), arguments, text, context);
  auto cursor = std::make_unique<PostgresqlCursor>(*this, name, text, context);
  cursor->fetch("RELEASE sound; SAVEPOINT sound; " + std::exchange(closings_, {}));
  return cursor;
}

}  // namespace

std::unique_ptr<Driver> open_postgresql(const std::string& url) {
  try {
    return std::make_unique<PostgresqlDriver>(url);
  } catch (const std::runtime_error& failure) {
    throw connection_failure(url, failure.what());
  }
}

}  // namespace xsparql::sql
