#include <algorithm>
#include <catch2/catch.hpp>

#include "fixture.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/term.hpp"

namespace xsparql::testing {
namespace {

// A table t with a row for each value: `n` counts from 1, and `v` has the given type.
std::string table_of(std::string_view type, const Lines& values) {
  std::string script = fmt::format("CREATE TABLE t (n INTEGER, v {});", type);
  for (std::size_t i = 0; i < values.size(); ++i) {
    script += fmt::format("INSERT INTO t VALUES ({}, {});", i + 1, values[i]);
  }
  return script;
}

// The `n` of each row where `v` compares so with a value.
std::string matches(Run& run, Comparator comparator, const Item& value) {
  std::string numbers;
  const sql::Select query = select({"n"}, {compare(column("v"), comparator, parameter())});
  for (const std::string& row : run.rows(query, {"t"}, {value})) numbers += row.front();
  return numbers;
}

struct CellCase {
  std::string type;
  std::string value;
  std::string literal;
};

void check_cells(Backend backend, const std::vector<CellCase>& cases, bool compat = false) {
  std::string columns;
  std::string values;
  for (std::size_t i = 0; i < cases.size(); ++i) {
    columns += fmt::format(", c{} {}", i, cases[i].type);
    values += ", " + cases[i].value;
  }
  Run run(backend,
          fmt::format("CREATE TABLE t (n INT{}); INSERT INTO t VALUES (0{});", columns, values),
          compat);
  for (std::size_t i = 0; i < cases.size(); ++i) {
    CAPTURE(name_of(backend), cases[i].type, cases[i].value);
    const std::string name = fmt::format("c{}", i);
    CHECK(run.rows(select({name}), {"t"}) == Lines{cases[i].literal});
    // MariaDB's results do not tell BOOLEAN from TINYINT, or CHAR from ENUM.
    const bool needs_catalogue = cases[i].type == "BOOLEAN" || cases[i].type.starts_with("CHAR(");
    if (backend == Backend::mariadb && needs_catalogue) continue;
    CHECK(run.query(fmt::format("SELECT {} FROM t", name)) == Lines{cases[i].literal});
  }
}

std::vector<Item> awkward_values() {
  std::vector<Item> values{Item(),
                           Item::integer(7),
                           Item::integer(0),
                           Item::integer(1),
                           Item::integer(12),
                           Item::boolean(true),
                           Item::boolean(false),
                           Item::floating(7),
                           Item::floating(0.1),
                           Item::floating(-0.0),
                           Item::floating(0x1p63),
                           typed("INF", Type::xs_double),
                           typed("NaN", Type::xs_double),
                           typed("7.5", Type::decimal),
                           typed("9223372036854775808", Type::integer),
                           typed("2020-01-02+05:00", Type::date),
                           typed("2020-01-02T00:00:00", Type::date_time),
                           typed("2020-01-02T04:04:05+01:00", Type::date_time),
                           typed("12", Type::hex_binary),
                           iri_item("abc"),
                           term_item(TermView::tagged("abc", "en")),
                           literal_item(Item::string("007"), Type::integer)};
  for (const std::string_view text : {"",
                                      " ",
                                      "7",
                                      "07",
                                      " 7 ",
                                      "7.0",
                                      "7e0",
                                      "+7",
                                      "7.5",
                                      "7.50",
                                      "0.1",
                                      "-0",
                                      "12",
                                      "1e999",
                                      "7.0000000000000000000000000000000000000001",
                                      "0.10000000000000000001",
                                      "9007199254740993",
                                      "9007199254740992",
                                      "-9223372036854775809",
                                      "INF",
                                      "abc",
                                      "ABC",
                                      "abc ",
                                      " abc",
                                      "é",
                                      "e",
                                      "😀",
                                      "😁",
                                      "ß",
                                      "ss",
                                      "true",
                                      "TRUE",
                                      "t",
                                      "2",
                                      "2020-01-02",
                                      " 2020-01-02 ",
                                      "2020-1-2",
                                      "2020-02-30",
                                      "0000-01-01",
                                      "-0043-03-15",
                                      "-9999-01-01",
                                      "12020-01-02",
                                      "2020-01-02 03:04:05",
                                      "2020-01-02T03:04:05.0000001",
                                      "A0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11",
                                      "a0eebc999c0b4ef8bb6d6bb9bd380a11",
                                      "' OR ''='"}) {
    values.push_back(Item::untyped(text));
  }
  values.push_back(Item::string(std::string_view("abc\0d", 5)));
  return values;
}

// A hash join on the keys must find the very rows that the statement finds, for each value and
// for each of the column's own cells.
void check_join_keys(Run& run, const std::string& table = "t") {
  const auto scan = run.prepare(select({"n", "v"}), {table});
  const auto look_up =
      run.prepare(select({"n"}, {compare(column("v"), Comparator::equal, parameter())}), {table});
  REQUIRE(scan->columns()[1].equality == sql::Equality::exact);
  std::vector<Item> values = awkward_values();
  std::vector<std::pair<std::string, Item>> keys;
  for (const auto rows = scan->run({}, run.context()); rows->next();) {
    keys.emplace_back(string_of(rows->cells()[0]), scan->join_key(1, rows->cells()[1]));
    values.push_back(rows->cells()[1]);
  }
  std::size_t match_count = 0;
  for (const Item& value : values) {
    const Item key = scan->join_key(1, value);
    Lines joined;
    for (const auto& [n, cell_key] : keys) {
      if (key.is_absent() || cell_key.is_absent()) continue;
      if (key.text() == cell_key.text()) joined.push_back(n);
    }
    std::sort(joined.begin(), joined.end());
    Lines found;
    for (const auto rows = look_up->run({&value, 1}, run.context()); rows->next();) {
      found.push_back(string_of(rows->cells()[0]));
    }
    std::sort(found.begin(), found.end());
    CAPTURE(describe(value));
    CHECK(joined == found);
    match_count += found.size();
  }
  CHECK(match_count > 0);
}

constexpr const char* a_uuid = "'A0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11'";

TEST_CASE("cells are the same canonical literals on all databases") {
  check_cells(EACH_BACKEND,
              {{"INTEGER", "NULL", "NULL"},
               {"VARCHAR(9)", "''", ""},
               {"VARCHAR(9)", "'007 '", "007 "},
               {"TEXT", "'Zoë 😀 it''s \\'", "Zoë 😀 it's \\"},
               {"CHAR(5)", "'né'", "né   "},
               {"SMALLINT", "-7", "-7^^integer"},
               {"BIGINT", "9223372036854775807", "9223372036854775807^^integer"},
               {"DECIMAL(10,2)", "12.50", "12.5^^decimal"},
               {"DECIMAL(10,2)", "42.00", "42^^decimal"},
               {"DECIMAL(20,10)", "-0.0000001", "-0.0000001^^decimal"},
               {"REAL", "70.22", "7.022E1^^double"},
               {"DOUBLE PRECISION", "100", "1.0E2^^double"},
               {"DOUBLE PRECISION", "0", "0.0E0^^double"},
               {"DOUBLE PRECISION", "0.30000000000000004", "3.0000000000000004E-1^^double"},
               {"BOOLEAN", "TRUE", "true^^boolean"},
               {"BOOLEAN", "FALSE", "false^^boolean"},
               {"DATE", "'0981-10-10'", "0981-10-10^^date"},
               {"TIME", "'13:05:00'", "13:05:00^^time"},
               {"TIMESTAMP", "'2009-10-10 22:12:20'", "2009-10-10T22:12:20^^dateTime"},
               {"TIMESTAMP", "'2009-10-10 00:00:00.250'", "2009-10-10T00:00:00.25^^dateTime"},
               {"TIMESTAMP", "'2009-10-10'", "2009-10-10T00:00:00^^dateTime"},
               {"BLOB", "X'00ff1a'", "00FF1A^^hexBinary"},
               {"BLOB", "X''", "^^hexBinary"},
               {"UUID", a_uuid, "a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11"}});
}

TEST_CASE("compatible cells are untyped") {
  check_cells(EACH_BACKEND,
              {{"INTEGER", "NULL", "NULL"},
               {"INTEGER", "7", "7^^untypedAtomic"},
               {"DOUBLE PRECISION", "80.25", "80.25^^untypedAtomic"},
               {"CHAR(3)", "'a'", "a  ^^untypedAtomic"},
               {"BOOLEAN", "TRUE", "true^^untypedAtomic"},
               {"TIMESTAMP", "'2009-10-10 22:12:20'", "2009-10-10T22:12:20^^untypedAtomic"},
               {"BLOB", "X'ab'", "AB^^untypedAtomic"}},
              true);
}

TEST_CASE("a SQLite value that does not fit its column is the literal of what it is") {
  check_cells(Backend::sqlite, {{"INTEGER", "'abc'", "abc"},
                                {"INTEGER", "7.5", "7.5^^decimal"},
                                {"INTEGER", "1e999", "INF^^double"},
                                {"NUMERIC", "1e25", "10000000000000000000000000^^decimal"},
                                {"TEXT", "X'61'", "61^^hexBinary"},
                                {"CHARACTER VARYING(4)", "'a'", "a"},
                                {"BOOLEAN", "'T'", "true^^boolean"},
                                {"BOOLEAN", "2", "2^^integer"},
                                {"DATE", "'2020-02-30'", "2020-02-30"},
                                {"DATE", "'2020-01-02 00:00:00'", "2020-01-02^^date"},
                                {"DATE", "'2020-01-02 03:04'", "2020-01-02T03:04:00^^dateTime"},
                                {"DATETIME", "1577836800", "1577836800^^integer"},
                                {"TIMESTAMP WITH TIME ZONE", "'2020-01-01 00:30:00+01'",
                                 "2019-12-31T23:30:00Z^^dateTime"},
                                {"", "7", "7^^integer"},
                                {"", "7.5", "7.5E0^^double"},
                                {"", "'7'", "7"}});
}

TEST_CASE("long values arrive whole") {
  const Backend backend = EACH_BACKEND;
  CAPTURE(name_of(backend));
  std::string text;
  std::string hex;
  for (int i = 0; i < 6000; ++i) {
    text += fmt::format("😀é{}", i % 100);
    hex += fmt::format("{:08X}", i);
  }
  Run run(backend,
          fmt::format("CREATE TABLE t (a TEXT, b BLOB); INSERT INTO t VALUES ('{}', X'{}');", text,
                      hex));
  const sql::Select query =
      select({"a", "b"}, {compare(column("a"), Comparator::equal, parameter(0)),
                          compare(column("b"), Comparator::equal, parameter(1))});
  const Lines rows = run.rows(query, {"t"}, {Item::string(text), Item::untyped(hex)});
  CHECK((rows == Lines{text + '|' + hex + "^^hexBinary"}));
}

TEST_CASE("a parameter is converted to the type of its column") {
  const Backend backend = EACH_BACKEND;
  CAPTURE(name_of(backend));
  using enum Comparator;
  const auto text = Item::untyped;
  SECTION("integers") {
    Run run(backend, table_of("BIGINT", {"7", "8", "NULL", "9007199254740993", "0"}));
    CHECK(matches(run, equal, text(" 7 ")) == "1");
    CHECK(matches(run, equal, typed("7.0", Type::decimal)) == "1");
    CHECK(matches(run, equal, Item::floating(8)) == "2");
    CHECK(matches(run, equal, text("9007199254740992")).empty());
    CHECK(matches(run, equal, text("7.00000000000000000001")).empty());
    CHECK(matches(run, less, text("7.00000000000000000001")) == "15");
    CHECK(matches(run, greater, text("6.99999999999999999999")) == "124");
    CHECK(matches(run, less, typed("7.5", Type::decimal)) == "15");
    CHECK(matches(run, greater_equal, Item::floating(7.5)) == "24");
    CHECK(matches(run, not_equal, Item::floating(7.5)) == "1245");
    CHECK(matches(run, less, text("1e100")) == "1245");
    CHECK(matches(run, less, typed("INF", Type::xs_double)) == "1245");
    for (const Comparator comparator : {equal, not_equal, less}) {
      CHECK(matches(run, comparator, text("abc")).empty());
      CHECK(matches(run, comparator, Item()).empty());
    }
  }
  SECTION("decimals") {
    Run run(backend, table_of("DECIMAL(10,2)", {"0.10", "7", "-2.5"}));
    CHECK(matches(run, equal, Item::floating(0.1)) == "1");
    CHECK(matches(run, equal, Item::integer(7)) == "2");
    CHECK(matches(run, less, text("0.101")) == "13");
    CHECK(matches(run, equal, text("0.101")).empty());
  }
  SECTION("floats") {
    Run run(backend, table_of("FLOAT4", {"70.22", "1"}));
    CHECK(matches(run, equal, typed("70.22", Type::decimal)) == "1");
    CHECK(matches(run, less, text("1e300")) == "12");
  }
  SECTION("text") {
    Run run(backend, table_of("VARCHAR(20)", {"'7'", "'07'", "'it''s'", "''", "'😀'"}));
    CHECK(matches(run, equal, Item::integer(7)) == "1");
    CHECK(matches(run, equal, literal_item(Item::string("07"), Type::integer)) == "2");
    CHECK(matches(run, equal, text("it's")) == "3");
    CHECK(matches(run, equal, text("")) == "4");
    CHECK(matches(run, equal, text("😀")) == "5");
    CHECK(matches(run, equal, text("x' OR '1'='1")).empty());
  }
  SECTION("padded text") {
    Run run(backend, table_of("CHAR(4)", {"'ab'", "'ab '", "'abc'"}));
    CHECK(matches(run, equal, text("ab")) == "12");
    CHECK(matches(run, equal, text("ab  ")) == "12");
  }
  SECTION("booleans") {
    Run run(backend, table_of("BOOLEAN", {"TRUE", "FALSE"}));
    CHECK(matches(run, equal, text("true")) == "1");
    CHECK(matches(run, equal, Item::integer(0)) == "2");
    CHECK(matches(run, equal, text("maybe")).empty());
  }
  SECTION("dates") {
    Run run(backend, table_of("DATE", {"'2020-01-02'", "'2020-01-03'"}));
    CHECK(matches(run, equal, typed("2020-01-02+05:00", Type::date)) == "1");
    CHECK(matches(run, equal, typed("2020-01-03T00:00:00", Type::date_time)) == "2");
    CHECK(matches(run, less, typed("2020-01-02T12:00:00", Type::date_time)) == "1");
    CHECK(matches(run, equal, text("2020-02-30")).empty());
    CHECK(matches(run, greater, Item::integer(5)).empty());
  }
  SECTION("timestamps") {
    Run run(backend, table_of("TIMESTAMP", {"'2020-01-02 03:04:05'", "'2020-01-02T03:04:05.500'"}));
    CHECK(matches(run, equal, text("2020-01-02T04:04:05+01:00")) == "1");
    CHECK(matches(run, equal, text("2020-01-02 03:04:05.5")) == "2");
    CHECK(matches(run, greater, typed("2020-01-02", Type::date)) == "12");
  }
  SECTION("times") {
    Run run(backend, table_of("TIME", {"'03:04:05'", "'13:00'"}));
    CHECK(matches(run, greater_equal, typed("13:00:00", Type::time)) == "2");
  }
  SECTION("binary data") {
    Run run(backend, table_of("BLOB", {"X'00ff'", "X'00'"}));
    CHECK(matches(run, equal, typed("AP8=", Type::base64_binary)) == "1");
    CHECK(matches(run, equal, text("00")) == "2");
    CHECK(matches(run, equal, text("zz")).empty());
  }
}

TEST_CASE("SQLite compares a parameter with each value by that value's own type") {
  using enum Comparator;
  Run untyped(Backend::sqlite, table_of("", {"7", "'7'", "'abc'", "10"}));
  CHECK(matches(untyped, equal, Item::untyped("7")) == "12");
  CHECK(matches(untyped, equal, Item::integer(7)) == "12");
  CHECK(matches(untyped, less, Item::untyped("8")) == "12");
  CHECK(matches(untyped, less, Item::untyped("b")) == "23");
  Run counted(Backend::sqlite, table_of("DATETIME", {"1577836800", "'2020-01-01'"}));
  CHECK(matches(counted, greater, Item::integer(1000)) == "1");
  CHECK(matches(counted, greater, Item::untyped("2019-01-01")) == "2");
}

TEST_CASE("join keys agree with the statement") {
  const Backend backend = EACH_BACKEND;
  const bool compat = GENERATE(false, true);
  std::vector<std::pair<std::string, Lines>> columns{
      {"BIGINT", {"7", "7", "0", "1", "NULL", "9007199254740993", "9223372036854775807"}},
      {"DECIMAL(30,10)", {"7", "7.5", "0.1", "0", "NULL", "9007199254740993"}},
      {"BOOLEAN", {"TRUE", "FALSE", "NULL"}},
      {"DATE", {"'2020-01-02'", "'0001-01-01'", "NULL"}},
      {"UUID", {a_uuid, "NULL"}}};
  const Lines texts{"'7'", "'07'", "''", "' '", "'abc'", "'ABC'", "'abc '", "'é'", "'😀'", "'ß'"};
  if (backend == Backend::mariadb) {
    columns.emplace_back("VARCHAR(9) COLLATE utf8mb4_nopad_bin", texts);
  } else if (backend != Backend::odbc) {
    columns.emplace_back("VARCHAR(9)", texts);
    columns.emplace_back("CHAR(5)", texts);
    columns.emplace_back("TIMESTAMP", Lines{"'2020-01-02'", "'2020-01-02T03:04:05.000'"});
  }
  for (const auto& [type, values] : columns) {
    CAPTURE(name_of(backend), compat, type);
    Run run(backend, table_of(type, values), compat);
    check_join_keys(run);
  }
}

TEST_CASE("join keys agree with SQLite whatever is stored") {
  const std::string type =
      GENERATE("INTEGER", "NUMERIC", "TEXT", "CHAR(3)", "BOOLEAN", "DATE", "TIMESTAMP", "UUID");
  const bool compat = GENERATE(false, true);
  CAPTURE(type, compat);
  Run run(Backend::sqlite,
          table_of(type, {"7",
                          "7.0",
                          "'7'",
                          "' 7 '",
                          "7.5",
                          "0.1",
                          "0.1 + 0.2",
                          "1",
                          "0",
                          "2",
                          "1e19",
                          "1e999",
                          "9007199254740993",
                          "-9223372036854775808.0",
                          "'INF'",
                          "'abc'",
                          "'abc '",
                          "'true'",
                          "X'12'",
                          "X'616263'",
                          "'2020-01-02'",
                          "' 2020-01-02'",
                          "'2020-01-02Z'",
                          "'2020-01-02T00:00'",
                          "'2020-01-02 03:04:05'",
                          a_uuid}),
          compat);
  check_join_keys(run);
}

TEST_CASE("SQLite's equality is opaque where only it can tell") {
  Run run(Backend::sqlite, R"(
      CREATE TABLE t (a TEXT COLLATE NOCASE, b REAL, c, d STRING, e BLOB, f INTEGER, g DATE);
      CREATE VIEW w AS SELECT f, g FROM t UNION ALL SELECT '7', '2020-01-02';)");
  const auto exact_columns = [&](const std::string& table) {
    std::string names;
    const auto statement = run.prepare({.all_columns = true}, {table});
    for (const sql::ResultColumn& result : statement->columns()) {
      if (result.equality == sql::Equality::exact) names += result.name;
    }
    return names;
  };
  CHECK(exact_columns("t") == "fg");
  CHECK(exact_columns("w").find('f') == std::string::npos);
}

TEST_CASE("text that is not UTF-8 is an error that names its place") {
  Run run(Backend::sqlite, table_of("TEXT", {"'ok'", "CAST(X'5a6feb' AS TEXT)"}));
  CHECK_THAT(error_of([&] { run.rows(select({"v"}), {"t x"}); }),
             Catch::Contains("column v of table t holds text that is not UTF-8, in row 2"));
}

}  // namespace
}  // namespace xsparql::testing
