#include <catch2/catch.hpp>
#include <thread>

#include "fixture.hpp"
#include "runtime/functions/families.hpp"
#include "runtime/functions/library.hpp"
#include "runtime/functions/sql/row_element.hpp"
#include "runtime/functions/static_context.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/axes.hpp"

namespace xsparql::testing {
namespace {

using Catch::Contains;
using ExprKind = sql::Expr::Kind;

constexpr const char* fleet = R"(
    CREATE TABLE ship (no INTEGER NOT NULL, port VARCHAR(9) NOT NULL, name VARCHAR(20) UNIQUE,
                       PRIMARY KEY (port, no));
    CREATE TABLE crew (id INTEGER PRIMARY KEY, name VARCHAR(20), age INTEGER, pay DECIMAL(8,2),
                       port VARCHAR(9), ship INTEGER,
                       FOREIGN KEY (port, ship) REFERENCES ship (port, no));
    CREATE TABLE "Odd ""näme"".?" ("Größe" INTEGER, "a`b" INTEGER);
    CREATE VIEW elders AS SELECT name, age FROM crew WHERE age > 40;
    INSERT INTO ship VALUES (1, 'cork', 'Asgard'), (2, 'cork', 'Jeanie');
    INSERT INTO crew VALUES (1, 'ann', 41, 0.10, 'cork', 1), (2, 'bob', 29, 0.20, 'cork', 2),
                            (3, 'cy', NULL, NULL, NULL, NULL);
    INSERT INTO "Odd ""näme"".?" VALUES (5, 6);)";

// A table of the numbers 0 to 9999.
constexpr const char* many_numbers = R"(
    CREATE TABLE d (n INTEGER);
    INSERT INTO d VALUES (0), (1), (2), (3), (4), (5), (6), (7), (8), (9);
    CREATE TABLE t (n INTEGER PRIMARY KEY);
    INSERT INTO t SELECT a.n + 10 * b.n + 100 * c.n + 1000 * e.n FROM d a, d b, d c, d e;)";

sql::Expr equals(std::string_view name, sql::Expr other = parameter()) {
  return compare(column(name), Comparator::equal, std::move(other));
}

std::string markup(Node node) {
  if (node.kind() == NodeKind::text) return std::string(node.string_value());
  std::string attributes;
  std::string content;
  walk(node, Axis::attribute, [&](Node attribute) {
    attributes += fmt::format(" {}='{}'", attribute.name().local(), attribute.string_value());
    return Flow::more;
  });
  walk(node, Axis::child, [&](Node child) {
    content += markup(child);
    return Flow::more;
  });
  if (node.kind() == NodeKind::document) return content;
  return fmt::format("<{}{}>{}</>", node.name().local(), attributes, content);
}

std::string call_builtin(Run& run, std::string_view name, std::vector<Sequence> arguments) {
  FunctionLibrary library;
  add_sql_functions(library);
  const StaticContext statics;
  const Sequence result =
      library.get(name, arguments.size()).body({run.context(), statics}, arguments);
  return result.empty() ? "()" : markup(Node(result.first()));
}

TEST_CASE("a select gives the same rows on all databases") {
  const Backend backend = EACH_BACKEND;
  CAPTURE(name_of(backend));
  Run run(backend, fleet);
  const auto number = Item::integer;

  CHECK(run.rows(select({"c.name", "SHIP.Name"}, {equals("c.ship", column("no"))}),
                 {"CREW c", "ship"}) == Lines{"ann|Asgard", "bob|Jeanie"});
  CHECK(run.rows({.all_columns = true}, {"elders"}) == Lines{"ann|41^^integer"});
  CHECK(run.rows(select({"GRÖßE", "a`b"}), {R"("odd ""NÄME"".?")"}) ==
        Lines{"5^^integer|6^^integer"});
  CHECK(run.rows({.distinct = true, .columns = {column("port")}}, {"ship"}) == Lines{"cork"});
  CHECK(run.rows({}, {"ship"}) == Lines{"", ""});

  const sql::Expr young = compare(parameter(1), Comparator::greater, column("age"));
  const sql::Expr ageless = combine(ExprKind::is_null, {column("age")});
  const sql::Select either = select({"name"}, {combine(ExprKind::disjunction, {young, ageless}),
                                               combine(ExprKind::negation, {equals("id")})});
  CHECK(run.rows(either, {"crew"}, {number(2), number(30)}) == Lines{"cy"});

  const sql::Select totals{
      .columns = {call("count", {}), call("sum", {column("pay")}), call("max", {column("name")})}};
  CHECK(run.rows(totals, {"crew"}) == Lines{"3^^integer|0.3^^decimal|cy"});
  const sql::Select initials{
      .columns = {call("substr", {column("name"), parameter(0), parameter(0)})},
      .conditions = {compare(call("length", {column("name")}), Comparator::less, parameter(1))}};
  CHECK(run.rows(initials, {"crew"}, {number(1), Item::untyped("3")}) == Lines{"c"});

  const sql::Select constant =
      select({"no"}, {compare(parameter(0), Comparator::less, parameter(1)),
                      combine(ExprKind::is_null, {parameter(2)})});
  CHECK(run.rows(constant, {"ship"}, {Item::untyped("9"), number(10), Item()}).size() == 2);
  CHECK(run.rows(constant, {"ship"}, {Item(), number(10), Item()}).empty());
  CHECK(run.databases().statement_count() == 10);
}

TEST_CASE("a statement has quoted names and no values") {
  Run run(Backend::sqlite, fleet);
  CHECK(run.prepare(select({"NAME"}, {equals("AGE")}), {"Crew"})->text() ==
        R"(SELECT "name" FROM "crew" WHERE "age" = ?1)");
  const auto joined = run.prepare(select({"x;y.age", "no"}), {"main.crew x;y", "ship"});
  CHECK(joined->text() == R"(SELECT t1."age", t2."no" FROM "crew" t1, "ship" t2)");
  CHECK(joined->columns()[0].table == "x;y");
  CHECK(joined->columns()[1].table == "ship");
}

TEST_CASE("a wrong name is an error with the nearest right one") {
  const Backend backend = EACH_BACKEND;
  CAPTURE(name_of(backend));
  Run run(backend, fleet);
  const auto error = [&](const sql::Select& query, const Lines& tables) {
    return error_of([&] { run.prepare(query, tables); });
  };
  CHECK_THAT(error({}, {"crwe"}), Contains("unknown table crwe") && Contains("mean crew?"));
  CHECK_THAT(error({}, {"nowhere.crew"}), Contains("did you mean crew?"));
  CHECK_THAT(error({}, {"\"crew;--\""}), Contains("unknown table crew;--"));
  CHECK_THAT(error({}, {"\"crew"}), Contains("is not the name of a table"));
  CHECK_THAT(error({}, {"crew", "crew"}), Contains("two tables of this clause are called crew"));
  CHECK_THAT(error(select({"nmae"}), {"crew"}),
             Contains("unknown column nmae in crew") && Contains("did you mean name?"));
  CHECK_THAT(error(select({"salary"}), {"elders"}), Contains("the columns are name, age"));
  CHECK_THAT(error(select({"crew.age"}), {"crew c"}), Contains("no table of this clause"));
  CHECK_THAT(error(select({"name"}), {"crew c", "ship"}), Contains("write c.name or ship.name"));
  CHECK_THAT(error({.columns = {call("f(); --", {})}}, {"crew"}),
             Contains("is not the name of a SQL function"));

  const SourceFile file("q.xsparql", "", "for nmae from crwe");
  sql::Select misspelt = select({"nmae"});
  misspelt.columns[0].span = {&file, 4, 8};
  CHECK_THAT(error(misspelt, {"crew"}), Contains("q.xsparql:1:5"));
  CHECK_THAT(error_of([&] { run.databases().table({{&file, 14, 18}, "crwe"}); }),
             Contains("q.xsparql:1:15"));
}

TEST_CASE("the catalogue has tables, columns and keys") {
  const Backend backend = EACH_BACKEND;
  CAPTURE(name_of(backend));
  Run run(backend, fleet);
  Lines names;
  for (const sql::TableName& table : run.databases().catalogue("").tables) {
    if (!table.is_visible || table.is_system) continue;
    names.push_back(table.name + (table.is_view ? " view" : ""));
  }
  CHECK(names == Lines{"Odd \"näme\".?", "crew", "elders view", "ship"});

  const sql::Table& ship = run.databases().table({.name = "ship"});
  CHECK(ship.primary_key == sql::Key{"port", "no"});
  CHECK(ship.unique_keys == std::vector<sql::Key>{{"name"}});
  const sql::Table& crew = run.databases().table({.name = ship.schema + ".crew"});
  REQUIRE(crew.columns.size() == 6);
  CHECK_FALSE(crew.columns[0].is_nullable);
  CHECK(crew.columns[3].is_nullable);
  CHECK(crew.columns[3].datatype == Type::decimal);
  REQUIRE(crew.foreign_keys.size() == 1);
  CHECK(crew.foreign_keys[0].columns == sql::Key{"port", "ship"});
  CHECK(crew.foreign_keys[0].target_schema == ship.schema);
  CHECK(crew.foreign_keys[0].target_table == "ship");
  CHECK(crew.foreign_keys[0].target_columns == sql::Key{"port", "no"});

  const auto statement = run.prepare(select({"port", "no", "name"}), {"ship"});
  CHECK(statement->columns()[0].is_indexed);
  CHECK_FALSE(statement->columns()[1].is_indexed);
  CHECK(statement->columns()[2].is_indexed);
  CHECK(run.databases().statement_count() == 0);
}

TEST_CASE("statements nest, and an error spoils no other") {
  const Backend backend = EACH_BACKEND;
  CAPTURE(name_of(backend));
  Run run(backend, many_numbers);
  const auto scan = run.prepare(select({"n"}), {"t"});
  const auto look_up = run.prepare(select({"n"}, {equals("n")}), {"t"});
  // Fails only once it has given many rows.
  const std::string late_failure = backend == Backend::sqlite
                                       ? "SELECT abs(-9223372036854775807 - n / 9000) FROM t"
                                       : "SELECT (SELECT n FROM d WHERE t.n > 9000) FROM t";
  std::size_t count = 0;
  for (const auto outer = scan->run({}, run.context()); outer->next(); ++count) {
    if (count % 2500 != 0) continue;
    const Item n = outer->cells()[0];
    CHECK(run.rows(*look_up, {n}) == Lines{string_of(n) + "^^integer"});
    CHECK(scan->run({}, run.context())->next());
    CHECK_THAT(error_of([&] { run.query("SELECT nothing_such FROM t"); }),
               Contains("nothing_such"));
    CHECK_THAT(error_of([&] { run.query(late_failure); }), Contains("the database reports"));
  }
  CHECK(count == 10000);
  if (backend != Backend::odbc) {
    CHECK(scan->estimated_rows() > 5000U);
    CHECK(scan->estimated_rows() < 20000U);
  }
}

TEST_CASE("a program's own SQL can only read") {
  const Backend backend = EACH_BACKEND;
  CAPTURE(name_of(backend));
  Run run(backend, fleet);
  const auto rows = run.databases().query("/* all */ select name AS who from crew where id = 9;\n",
                                          run.context());
  CHECK_FALSE(rows->next());
  REQUIRE(rows->columns().size() == 1);
  CHECK(rows->columns()[0].name == "who");
  for (const char* text : {"DELETE FROM crew", "COMMIT", "", "ATTACH ':memory:' AS x",
                           "WITH x AS (SELECT 1) DELETE FROM crew",
                           "SELECT 1; COMMIT; DELETE FROM crew", "SELECT 1; DELETE FROM crew"}) {
    CAPTURE(text);
    CHECK(error_of([&] { run.query(text); }) != "no error");
  }
  CHECK(
      run.query("SELECT name FROM crew /* drop; */ WHERE name <> '''; delete'; -- update").size() ==
      3);
}

TEST_CASE("an interruption ends a running statement") {
  const Backend backend = EACH_BACKEND;
  CAPTURE(name_of(backend));
  Run run(backend, many_numbers);
  run.databases().catalogue("");
  const std::jthread interrupter([&] {
    std::this_thread::sleep_for(std::chrono::milliseconds(100));
    run.context().interrupt("stopped");
  });
  CHECK_THROWS_AS(run.query("SELECT sum(a.n % (b.n + c.n + 1)) FROM t a, t b, t c"), FatalError);
}

TEST_CASE("rows and the catalogue have the shapes that scripts expect") {
  Run run(Backend::sqlite, R"(
      CREATE TABLE ship (no INTEGER PRIMARY KEY);
      CREATE TABLE crew ("Age" INT, ship INT REFERENCES SHIP);
      CREATE VIEW v AS SELECT 1;
      INSERT INTO crew VALUES (41, NULL);)");
  CHECK(call_builtin(run, "xsparql:getRDBTables", {}) ==
        R"(<relations><relation>"crew"</><relation>"ship"</></>)");
  CHECK(call_builtin(run, "xsparql:getRDBTableAttributes", {Item::string("\"crew\"")}) ==
        R"(<metadata><foreignKeys><foreignKey><foreignKeyElem name='"ship"' )"
        R"(foreignKeyTable='"ship"' foreignKeyAttribute='"no"'></></></><columns>)"
        R"(<column name='"Age"' type='INT'></><column name='"ship"' type='INT' )"
        R"(foreignKeyTable='"ship"' foreignKeyAttribute='"no"'></></></>)");
  CHECK_THAT(call_builtin(run, "xsparql:getRDBTableAttributes", {Item::string("ship")}),
             Contains(R"(<column name='"no"' type='INTEGER' primaryKey='true'>)"));

  const auto rows = run.databases().query("SELECT *, 7 AS age FROM crew", run.context());
  REQUIRE(rows->next());
  const Item row = row_element(rows->columns(), rows->cells());
  CHECK(call_builtin(run, "xsparql:dumpRow", {row}) ==
        R"(<result><SQLbinding type='INT' name='"Age"'>41</>)"
        R"(<SQLbinding type='INT' name='"ship"'></><SQLbinding type='' name='"age"'>7</></>)");
  const auto value = [&](std::string_view name) {
    return call_builtin(run, "xsparql:value", {row, Item::string(name)});
  };
  CHECK(value("\"Age\"") == "41");
  CHECK(value("age") == "7");
  CHECK(value("AGE") == "41");
  CHECK(value("ship") == "()");
  const Node first_cell = *find_cell(Node(row), "Age");
  CHECK(is_cell_named(first_cell, Name("", "Age")));
  CHECK(is_cell_named(first_cell, Name("", "AGE")));
  CHECK_FALSE(is_cell_named(first_cell, Name("", "age")));
  CHECK_FALSE(is_cell_named(first_cell, Name("urn:x", "Age")));
}

}  // namespace
}  // namespace xsparql::testing
