#include "adapters/sql/driver.hpp"

#include <algorithm>

#include "adapters/sql/database_url.hpp"
#include "adapters/sql/values/cells.hpp"
#include "adapters/sql/values/lexical.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/utf8.hpp"

namespace xsparql::sql {
namespace {

// Calls `visit` with each run of records that have the same first field.
template <class Visit>
void for_each_run(std::span<const Record> records, Visit visit) {
  while (!records.empty()) {
    std::size_t size = 1;
    while (size < records.size() && records[size][0] == records[0][0]) ++size;
    visit(records.first(size));
    records = records.subspan(size);
  }
}

Key field_of_each(std::span<const Record> records, std::size_t field) {
  Key key;
  for (const Record& record : records) key.push_back(record[field]);
  return key;
}

std::string on_one_line(std::string_view text) { return collapse_space(as_valid_utf8(text)); }

}  // namespace

void TableInfo::add_column(Column column, ColumnTraits column_traits) {
  column.type_name = column_traits.type.name;
  column.datatype = natural_type(column_traits.type.kind);
  columns.push_back(std::move(column));
  traits.push_back(std::move(column_traits));
}

void TableInfo::add_indexes(const std::vector<Record>& parts) {
  for_each_run(parts, [&](std::span<const Record> index) {
    const Key key = field_of_each(index, 2);
    for (std::size_t i = 0; i < columns.size(); ++i) {
      if (columns[i].name == key.front()) traits[i].is_indexed = true;
    }
    if (std::find(key.begin(), key.end(), "") != key.end()) return;
    const std::string& role = index[0][1];
    const bool is_new = std::find(unique_keys.begin(), unique_keys.end(), key) == unique_keys.end();
    if (role == "primary") primary_key = key;
    if (role == "unique" && is_new) unique_keys.push_back(key);
  });
  std::erase(unique_keys, primary_key);
}

void TableInfo::add_foreign_keys(const std::vector<Record>& parts) {
  for_each_run(parts, [&](std::span<const Record> key) {
    foreign_keys.push_back({.columns = field_of_each(key, 1),
                            .target_schema = key[0][2],
                            .target_table = key[0][3],
                            .target_columns = field_of_each(key, 4)});
  });
}

std::vector<Record> Driver::fetch(const std::string& text,
                                  std::initializer_list<std::string_view> arguments) {
  std::vector<Argument> bound;
  for (const std::string_view argument : arguments)
    bound.push_back({.text = std::string(argument)});
  return read_records(*open(text, bound, nullptr));
}

std::vector<Record> read_records(Cursor& cursor) {
  const std::size_t width = cursor.fields().size();
  std::vector<Record> records;
  while (cursor.next()) {
    Record& record = records.emplace_back();
    for (std::size_t i = 0; i < width; ++i) {
      const Stored value = cursor.value(i);
      const bool is_integer = value.form == Stored::Form::integer;
      record.push_back(is_integer ? std::to_string(value.integer) : as_valid_utf8(value.text));
    }
  }
  return records;
}

std::optional<Kind> find_kind(std::span<const KindNames> table, std::string_view name) {
  for (const auto& [kind, names] : table) {
    const std::vector<std::string_view> words = split_at_space(names);
    if (std::find(words.begin(), words.end(), name) != words.end()) return kind;
  }
  return std::nullopt;
}

std::string qualified_name(const TableName& table, const Dialect& dialect) {
  if (table.is_visible) return dialect.quote(table.name);
  return dialect.quote(table.schema) + '.' + dialect.quote(table.name);
}

std::optional<std::uint64_t> parse_row_count(std::string_view text) {
  return parse_int64(text.substr(0, text.find_first_not_of("0123456789")));
}

Error connection_failure(std::string_view url, std::string_view reason) {
  return Error("", "cannot connect to the database {}: {}", redact_url(url),
               on_one_line(without_passwords(std::string(reason), url)))
      .hint("check that the server runs, and the address, database name, user and password");
}

Error lost_connection(std::string_view url, std::string_view reason) {
  return Error("", "lost the connection to the database {}: {}", redact_url(url),
               on_one_line(without_passwords(std::string(reason), url)))
      .hint("the result would be incomplete; check the server and run the program again");
}

Error statement_failure(std::string_view text, std::string_view reason) {
  constexpr std::size_t longest = 300;
  std::string statement = on_one_line(text);
  const std::size_t cut = utf8::offset(statement, longest);
  if (cut < statement.size()) statement.replace(cut, std::string::npos, "...");
  return Error("", "the database reports: {}", on_one_line(reason))
      .hint(fmt::format("the statement was: {}", statement));
}

}  // namespace xsparql::sql
