#include "adapters/sql/postgresql/postgresql_dialect.hpp"

#include <utility>

#include "adapters/sql/values/lexical.hpp"
#include "runtime/model/error.hpp"

namespace xsparql::sql {
namespace {

std::string_view postgresql_cast(const Argument& argument) {
  switch (argument.kind) {
    case Kind::text: return "::text";
    case Kind::padded_text: return "::bpchar";
    case Kind::uuid: return "::uuid";
    case Kind::integer:  // Most functions take no int8, so a small one is typed as a constant is.
      return argument.column == nullptr && std::in_range<std::int32_t>(argument.integer) ? "::int4"
                                                                                         : "::int8";
    case Kind::decimal: return "::numeric";
    case Kind::single_float:
    case Kind::double_float: return "::float8";
    case Kind::boolean: return "::bool";
    case Kind::date: return "::date";
    case Kind::time: return "::time";
    case Kind::zoned_time: return "::timetz";
    case Kind::timestamp: return "::timestamp";
    case Kind::zoned_timestamp: return "::timestamptz";
    case Kind::binary: return "::bytea";
    case Kind::foreign:
    case Kind::dynamic: break;
  }
  return "";
}

// XSD's year 0 is 1 BC.
std::string with_era(const std::string& date) {
  if (!date.starts_with('-') && !date.starts_with("0000")) return date;
  const std::size_t end = date.find('-', 1);
  const std::int64_t year = parse_int64(std::string_view(date).substr(0, end)).value_or(0);
  return fmt::format("{:04}{} BC", 1 - year, date.substr(end));
}

class PostgresqlDialect final : public Dialect {
 public:
  Product product() const override { return Product::postgresql; }
  std::string placeholder(std::size_t number, const Argument& argument) const override {
    return fmt::format("${}{}", number, postgresql_cast(argument));
  }
};

}  // namespace

const Dialect& postgresql_dialect() {
  static const PostgresqlDialect dialect;
  return dialect;
}

std::optional<std::string> postgresql_text(const Argument& argument) {
  if (argument.is_null) return std::nullopt;
  switch (argument.kind) {
    case Kind::integer:
    case Kind::boolean: return std::to_string(argument.integer);
    case Kind::double_float: return fmt::format("{}", argument.real);
    case Kind::date:
    case Kind::timestamp:
    case Kind::zoned_timestamp: return with_era(argument.text);
    case Kind::binary: {
      std::string hex = "\\x";
      append_hex(hex, argument.text);
      return hex;
    }
    default:
      // No text in PostgreSQL has this character, and libpq would cut the value there.
      if (argument.text.find('\0') != std::string::npos) return std::nullopt;
      return argument.text;
  }
}

}  // namespace xsparql::sql
