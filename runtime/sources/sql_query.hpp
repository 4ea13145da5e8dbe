#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "runtime/model/operators.hpp"
#include "runtime/model/sequence.hpp"
#include "runtime/model/source.hpp"
#include "runtime/sources/sql_catalogue.hpp"

namespace xsparql {

class Context;

namespace sql {

// An expression of a SELECT, with its names as the program wrote them.
struct Expr {
  enum class Kind : std::uint8_t {
    column,      // path
    parameter,   // parameter
    call,        // function, operands, distinct; no operands and `star` for count(*)
    comparison,  // comparator, two operands
    is_null,
    conjunction,
    disjunction,
    negation,
  };
  Kind kind;
  SourceSpan span;
  std::vector<std::string> path;
  std::size_t parameter = 0;
  std::string function;
  bool distinct = false;
  bool star = false;
  Comparator comparator = Comparator::equal;
  std::vector<Expr> operands;
};

struct TableRef {
  SourceSpan span;
  // Its parts joined by dots, some perhaps in double quotes: [database.][schema.]table
  std::string name;
  std::string alias;
};

// A SELECT that belongs to no database yet. Its tables are given apart, as they may be computed.
struct Select {
  bool distinct = false;
  bool all_columns = false;
  std::vector<Expr> columns;
  std::vector<Expr> conditions;  // All must hold.
  std::vector<Expr> groups;
  // Only the first rows, in this order, are wanted. A database may send all the rest too.
  std::vector<std::pair<Expr, Direction>> order;
  std::optional<std::uint64_t> limit;
  // The order is that of one column, which may have ties and NULLs. The rows that are wanted then
  // come unsorted, with all those that tie with the last, and all that have a NULL there.
  bool keeps_ties = false;

  // Makes it a union of copies, each with the next run of parameters. A last column is added, which
  // numbers them from 0. A limit is ignored.
  struct Copies {
    std::size_t count;
    std::size_t parameters_each;
  };
  std::optional<Copies> copies;
};

// What the database's `=` does with a column's values.
enum class Equality : std::uint8_t {
  opaque,  // Only the database knows: a collation, padding, floats, or mixed types.
  exact,   // Statement::join_key() decides it.
};

struct ResultColumn {
  std::string table;      // Its alias if it has one, else the table's own name; "" if computed.
  std::string name;       // As the catalogue has it.
  std::string type_name;  // The database's own.
  Equality equality = Equality::opaque;
  bool is_ordered = false;  // Whether Statement::order_key() decides the database's `<`.
  bool is_indexed = false;  // Whether the database finds `column = value` without a scan.
};

class Rows {
 public:
  virtual ~Rows() = default;
  // Known once next() has been called.
  virtual std::span<const ResultColumn> columns() const = 0;
  // Moves to the next row, unless there is none. Other statements may run between calls.
  virtual bool next() = 0;
  // The literal that R2RML's natural mapping gives each column, or an absent item for NULL.
  // The caller may move from them.
  virtual std::span<Item> cells() = 0;
};

// A Select whose names are resolved, for one database.
class Statement {
 public:
  virtual ~Statement() = default;

  // The SQL that is sent. Values never appear in it.
  virtual const std::string& text() const = 0;
  virtual std::span<const ResultColumn> columns() const = 0;
  // Each parameter is an atomic value, a term, or absent for NULL. It is converted to the type of
  // the column that it is compared with; one that no value of that type equals matches no row.
  virtual std::unique_ptr<Rows> run(std::span<const Item> parameters, Context& context) = 0;

  // For a column with exact equality: a string that is equal for two values, be they cells or
  // parameters, if and only if `column = value` holds for the same rows. Absent if it holds for
  // none, as with NULL.
  virtual Item join_key(std::size_t column, const Item& value) const = 0;

  // For an ordered column: an atomic value that compares with the others as the database compares
  // the values. Absent if no comparison holds, and nothing if only the database knows.
  virtual std::optional<Item> order_key(std::size_t column, const Item& value) const = 0;
  // As run() does for a parameter that cannot be converted to the type of its column.
  virtual void warn_if_misfit(std::size_t column, const Item& value) const = 0;

  // Roughly how many rows its tables hold together, before any condition. Nothing if the database
  // cannot tell cheaply, as for some views.
  virtual std::optional<std::uint64_t> estimated_rows() const = 0;
};

}  // namespace sql

// The databases of one run, or of one compilation. Each is opened on first use.
class Databases {
 public:
  virtual ~Databases() = default;

  virtual bool is_configured() const = 0;
  // Reads the catalogue. An unknown table or column throws at its span, with the nearest real name.
  // The statement must not outlive this object.
  virtual std::unique_ptr<sql::Statement> prepare(const sql::Select& select,
                                                  std::span<const sql::TableRef> tables) = 0;
  // Runs the program's own SQL, read-only.
  virtual std::unique_ptr<sql::Rows> query_in(std::string_view database, const std::string& text,
                                              Context& context) = 0;
  std::unique_ptr<sql::Rows> query(const std::string& text, Context& context) {
    return query_in("", text, context);
  }

  // The empty name is the default database. Both results last as long as this object.
  virtual const sql::Catalogue& catalogue(std::string_view database) = 0;
  // Finds a table as prepare() does.
  virtual const sql::Table& table(const sql::TableRef& reference) = 0;

  // How many statements have been run. Those that read the catalogue do not count.
  virtual std::uint64_t statement_count() const = 0;
};

}  // namespace xsparql
