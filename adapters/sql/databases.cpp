#include "adapters/sql/databases.hpp"

#include <deque>

#include "adapters/sql/connect.hpp"
#include "adapters/sql/names.hpp"
#include "adapters/sql/query_text.hpp"
#include "adapters/sql/rows.hpp"
#include "adapters/sql/statement.hpp"
#include "runtime/sources/context.hpp"

namespace xsparql::sql {
namespace {

class DatabaseSet final : public Databases {
 public:
  explicit DatabaseSet(DatabaseOptions options)
      : options_(std::move(options)),
        style_(options_.compat ? CellStyle::untyped : CellStyle::literal),
        misfits_(options_.warn) {
    for (const NamedUrl& entry : options_.databases) {
      if (find(entry.name) != nullptr) {
        throw Error("", "two databases {}",
                    entry.name.empty() ? "have no name" : "are called " + entry.name)
            .hint("give each further database a name of its own, with --db NAME=URL");
      }
      databases_.emplace_back(entry.name, [this, &entry] { return connect(entry.url, options_); });
    }
  }

  bool is_configured() const override { return !databases_.empty(); }

  std::unique_ptr<Statement> prepare(const Select& select,
                                     std::span<const TableRef> tables) override {
    Database* database = nullptr;
    std::vector<Source> sources;
    for (const TableRef& reference : tables) {
      const auto [owner, table] = resolve(reference);
      if (database != nullptr && owner != database) {
        throw Error("", "the tables {} and {} are in different databases", tables.front().name,
                    reference.name)
            .at(reference.span)
            .hint("read them in two `for` clauses, one for each database");
      }
      database = owner;
      sources.push_back({reference.span, table, owner->name(), unquoted(reference.alias)});
    }
    if (database == nullptr) throw Error("", "a SQL clause needs a table");
    return make_statement(*database, select, Scope(std::move(sources)), style_, misfits_);
  }

  std::unique_ptr<Rows> query_in(std::string_view name, const std::string& text,
                                 Context& context) override {
    context.check_interrupt();
    Database& database = get(name);
    require_query(text, database.dialect().product());
    const std::lock_guard lock(database.connection_mutex());
    std::unique_ptr<Cursor> cursor = database.run(text, {}, context);
    auto layout = std::make_shared<Layout>();
    for (Field& field : cursor->fields()) layout->add({.name = field.name}, std::move(field.type));
    return read_rows(std::move(cursor), database.connection_mutex(), std::move(layout), style_,
                     context);
  }

  const Catalogue& catalogue(std::string_view database) override {
    return get(database).catalogue();
  }

  const Table& table(const TableRef& reference) override { return *resolve(reference).second; }

  std::uint64_t statement_count() const override {
    std::uint64_t count = 0;
    for (const Database& database : databases_) count += database.statement_count();
    return count;
  }

 private:
  static std::string unquoted(const std::string& alias) {
    return alias.starts_with('"') ? join_names(split_name(alias), ".") : alias;
  }

  Database* find(std::string_view name) {
    for (Database& database : databases_) {
      if (is_same_name(database.name(), name)) return &database;
    }
    return nullptr;
  }

  Database& get(std::string_view name) {
    if (Database* database = find(name)) return *database;
    if (!name.empty()) {
      throw Error("", "no database is called {}", name).hint(fmt::format("add --db {}=URL", name));
    }
    if (databases_.empty()) {
      throw Error("", "no database is configured")
          .hint("name one with --db URL, XSPARQL_DB or declare option xsparql:db \"URL\"");
    }
    throw Error("", "there is no default database")
        .hint(fmt::format("write tables as {}.table, or add --db URL without a name",
                          databases_.front().name()));
  }

  // A database's name hides a schema of the default database that is called the same.
  std::pair<Database*, const TableInfo*> resolve(const TableRef& reference) {
    try {
      const std::vector<std::string> parts = split_name(reference.name);
      if (Database* named = parts.size() > 1 ? find(parts.front()) : nullptr) {
        return {named, &named->table(std::span(parts).subspan(1))};
      }
      Database& database = get("");
      return {&database, &database.table(parts)};
    } catch (Error& error) {
      error.locate(reference.span);
      throw;
    }
  }

  DatabaseOptions options_;
  CellStyle style_;
  Misfits misfits_;
  std::deque<Database> databases_;
};

}  // namespace

std::unique_ptr<Databases> make_databases(DatabaseOptions options) {
  return std::make_unique<DatabaseSet>(std::move(options));
}

}  // namespace xsparql::sql
