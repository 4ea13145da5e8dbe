#include "adapters/sql/sqlite/sqlite_dialect.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "adapters/sql/sqlite/sqlite_handles.hpp"
#include "adapters/sql/values/cells.hpp"
#include "adapters/sql/values/lexical.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/utf8.hpp"

namespace xsparql::sql {
namespace {

struct ReadingFunction {
  Kind kind;
  const char* name;
};

constexpr std::array<ReadingFunction, 7> reading_functions{{
    {Kind::uuid, "xsparql_uuid"},
    {Kind::boolean, "xsparql_boolean"},
    {Kind::date, "xsparql_date"},
    {Kind::time, "xsparql_time"},
    {Kind::zoned_time, "xsparql_timetz"},
    {Kind::timestamp, "xsparql_timestamp"},
    {Kind::zoned_timestamp, "xsparql_timestamptz"},
}};

const ReadingFunction* reading_function(Kind kind) {
  const auto* found = std::find_if(reading_functions.begin(), reading_functions.end(),
                                   [&](const ReadingFunction& f) { return f.kind == kind; });
  return found == reading_functions.end() ? nullptr : found;
}

// SQLite has only 64-bit integers and doubles. A decimal that is no such integer must not round to
// one, or it would equal it.
Argument as_sqlite_number(const std::string& decimal) {
  if (const auto whole = parse_int64(decimal)) return {.kind = Kind::integer, .integer = *whole};
  double real = parse_double(decimal).value_or(0);
  const auto is_int64 = [&] {
    return real == std::trunc(real) && real >= -0x1p63 && real < 0x1p63;
  };
  if (is_int64()) {
    const auto truncated = parse_int64(std::string_view(decimal).substr(0, decimal.find('.')));
    const bool was_rounded_down = !truncated || static_cast<double>(*truncated) == real;
    const double outwards = std::numeric_limits<double>::max() * (decimal[0] == '-' ? -1 : 1);
    real = std::nextafter(real, was_rounded_down ? outwards : 0);
  }
  // From 2^53 on, every double is whole.
  if (is_int64()) return {.kind = Kind::integer, .integer = static_cast<std::int64_t>(real)};
  return {.kind = Kind::double_float, .real = real};
}

class SqliteDialect final : public Dialect {
 public:
  Product product() const override { return Product::sqlite; }

  std::string placeholder(std::size_t number, const Argument& /*argument*/) const override {
    return '?' + std::to_string(number);
  }

  std::string comparison(const std::string& operand, const ColumnTraits& traits,
                         Comparator comparator, const std::string& placeholder) const override {
    const Kind kind = traits.type.kind;
    const std::string_view symbol = comparator_symbol(comparator);
    if (const ReadingFunction* function = reading_function(kind)) {
      return fmt::format("{0}({1}, {3}) {2} {3}", function->name, operand, symbol, placeholder);
    }
    if (kind == Kind::padded_text && traits.equality == Equality::exact) {
      return fmt::format("{} {} {} COLLATE RTRIM", operand, symbol, placeholder);
    }
    if (kind != Kind::dynamic) return Dialect::comparison(operand, traits, comparator, placeholder);
    if (comparator == Comparator::equal) {  // In a form that can use an index.
      return fmt::format("{0} IN (xsparql_as({1}, ''), ifnull(xsparql_as({1}, 0), {1}))", operand,
                         placeholder);
    }
    return fmt::format("{0} {1} xsparql_as({2}, {0})", operand, symbol, placeholder);
  }

  Argument convert(const Item& value, Kind kind) const override {
    Argument argument = Dialect::convert(value, kind);
    // Some programs store times as counts of seconds or days. Those compare with numbers.
    if (argument.is_null && is_temporal(kind)) argument = Dialect::convert(value, Kind::integer);
    if (argument.is_null || argument.kind != Kind::decimal) return argument;
    return as_sqlite_number(argument.text);
  }
};

bool is_sqlite_number(sqlite3_value* value) {
  return sqlite3_value_type(value) == SQLITE_INTEGER || sqlite3_value_type(value) == SQLITE_FLOAT;
}

bool is_bound_as_number(Kind kind) {
  return kind == Kind::integer || kind == Kind::boolean || kind == Kind::double_float;
}

// Gives a stored value as it would be bound if a program read it and compared it with that kind.
Argument read_as_argument(sqlite3_value* value, Kind kind) {
  const Stored stored = stored_value(value);
  if (utf8::first_invalid(stored.text) != std::string_view::npos) return Argument::null(kind);
  return sqlite_dialect().convert(CellReader(CellStyle::literal).read(stored, {kind}), kind);
}

void set_function_result(sqlite3_context* call, const Argument& result) {
  if (result.is_null) return;
  if (result.kind == Kind::double_float) {
    sqlite3_result_double(call, result.real);
  } else if (is_bound_as_number(result.kind)) {
    sqlite3_result_int64(call, result.integer);
  } else {
    sqlite3_result_text64(call, result.text.data(), result.text.size(), SQLITE_TRANSIENT,
                          SQLITE_UTF8);
  }
}

// xsparql_date(stored, other) and its like. A number and a text do not compare, so give NULL.
void read_for_comparison(sqlite3_context* call, sqlite3_value** values) {
  const Kind kind = static_cast<const ReadingFunction*>(sqlite3_user_data(call))->kind;
  const Argument result = read_as_argument(values[0], kind);
  if (is_bound_as_number(result.kind) == is_sqlite_number(values[1])) {
    set_function_result(call, result);
  }
}

// xsparql_as(value, model): the value as text or as a number, whichever the model is.
void convert_like_model(sqlite3_context* call, sqlite3_value** values) {
  if (is_sqlite_number(values[1]) && !is_sqlite_number(values[0])) {
    set_function_result(call, read_as_argument(values[0], Kind::decimal));
  } else if (sqlite3_value_type(values[1]) == SQLITE_TEXT && is_sqlite_number(values[0])) {
    set_function_result(call, read_as_argument(values[0], Kind::text));
  } else {
    sqlite3_result_value(call, values[0]);
  }
}

// No exception may pass through SQLite.
template <void (*Body)(sqlite3_context*, sqlite3_value**)>
void call_from_sqlite(sqlite3_context* call, int /*count*/, sqlite3_value** values) {
  try {
    Body(call, values);
  } catch (const std::exception& error) {
    sqlite3_result_error(call, error.what(), -1);
  }
}

}  // namespace

const Dialect& sqlite_dialect() {
  static const SqliteDialect dialect;
  return dialect;
}

bool is_compared_by_function(Kind kind) { return reading_function(kind) != nullptr; }

void add_dialect_functions(sqlite3* connection) {
  constexpr int flags = SQLITE_UTF8 | SQLITE_DETERMINISTIC | SQLITE_DIRECTONLY;
  static std::array functions = reading_functions;  // SQLite wants them writable.
  for (ReadingFunction& function : functions) {
    sqlite3_create_function(connection, function.name, 2, flags, &function,
                            call_from_sqlite<read_for_comparison>, nullptr, nullptr);
  }
  sqlite3_create_function(connection, "xsparql_as", 2, flags, nullptr,
                          call_from_sqlite<convert_like_model>, nullptr, nullptr);
}

}  // namespace xsparql::sql
