#include <algorithm>
#include <catch2/catch.hpp>
#include <fstream>
#include <set>

#include "calls.hpp"
#include "runtime/functions/sparql/casts.hpp"
#include "runtime/functions/sparql/term_order.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/cast.hpp"
#include "runtime/model/term.hpp"

namespace xsparql::testing {
namespace {

class ListDictionary final : public Dictionary {
 public:
  TermView term(TermId id) const override { return view_of(terms_[id - 1]); }
  TermId find(const TermView& wanted) const override {
    for (TermId id = 1; id <= terms_.size(); ++id) {
      if (term(id) == wanted) return id;
    }
    return no_term;
  }
  Item store(const Item& added) {
    if (id_of(added) == no_term) terms_.push_back(added);
    return item(id_of(added));
  }

 private:
  std::deque<Item> terms_;
};

// The ways in which an operand may hold one and the same term.
enum class Holding : std::uint8_t { boxed, stored, unboxed };
constexpr std::array holdings{Holding::boxed, Holding::stored, Holding::unboxed};

Item held(Holding holding, const Item& item, ListDictionary& dictionary) {
  if (!is_term(item.type()) || holding == Holding::boxed) return item;
  if (holding == Holding::stored) return dictionary.store(item);
  const TermView view = view_of(item);
  const Item value = view.type == Type::none ? Item() : try_parse(view.text, view.type);
  return same_term(to_term(value), item) ? value : item;
}

std::vector<std::string> cells_of(std::string_view line) {
  std::vector<std::string> cells;
  for (std::size_t bar = 0; (bar = line.find(" | ")) != std::string_view::npos;) {
    cells.emplace_back(line.substr(0, bar));
    line.remove_prefix(bar + 3);
  }
  cells.emplace_back(line);
  return cells;
}

std::string aggregate(std::string_view name, std::initializer_list<std::string_view> values) {
  const auto groups = standard_library().find_aggregate(name)->start(", ");
  groups->add_group();
  for (const std::string_view value : values) groups->of(0).add(term(value));
  return shown(groups->of(0).result());
}

TEST_CASE("operators give the same result however their operands are held") {
  std::ifstream table("tests/unit/sparql_functions/operators.txt");
  REQUIRE(table.is_open());
  Caller call;
  for (std::string line; std::getline(table, line);) {
    if (line.empty() || line.starts_with('#')) continue;
    const std::vector<std::string> cells = cells_of(line);
    for (const Holding first : holdings) {
      for (const Holding others : holdings) {
        CAPTURE(line, first, others);
        const auto dictionary = make<ListDictionary>();
        std::vector<Sequence> operands;
        for (std::size_t i = 1; i + 1 < cells.size(); ++i) {
          operands.emplace_back(held(i == 1 ? first : others, term(cells[i]), *dictionary));
        }
        CHECK(shown(call("sparql:" + cells.front(), operands)) == cells.back());
      }
    }
  }
}

TEST_CASE("an annotation literal compares as its annotation") {
  Caller call;
  const Item literal = to_term(term("@0.9"));
  const Item respelled = term_item(TermView::literal("0.90", view_of(literal).datatype));
  CHECK(shown(call("sparql:>", {literal, term("0.5^decimal")})) == "true^boolean");
  CHECK(shown(call("sparql:=", {literal, respelled})) == "true^boolean");
  CHECK(shown(call("sparql:=", {term("@0.9"), respelled})) == "true^boolean");
  CHECK(shown(call("sparql:!=", {literal, term("<urn:a>")})) == "true^boolean");
  CHECK(TermOrderKey(respelled) == TermOrderKey(term("@0.9")));
}

TEST_CASE("a malformed pattern or annotation is told once") {
  Caller call;
  for (int row = 0; row < 3; ++row) {
    call("sparql:regex", {term("'a'"), term("'[a'")});
    call("sparql:<=", {term("@[1,2]"), term("'[1,'")});
  }
  REQUIRE(call.warnings.size() == 2);
  CHECK_THAT(call.warnings[0], Catch::Contains("FORX0002"));
  CHECK_THAT(call.warnings[1], Catch::Contains("invalid annotation"));
}

TEST_CASE("BNODE gives one node for each label in each solution") {
  Caller call;
  const Sequence solution = call("sparql:bnode", {});
  const Sequence next_solution = call("sparql:bnode", {});
  const auto bnode = [&](std::string_view label, const Sequence& in) {
    return shown(call("sparql:bnode", {Item::string(label), in}));
  };
  CHECK(bnode("a", solution) == bnode("a", solution));
  const std::set nodes{shown(solution),      shown(next_solution), bnode("", solution),
                       bnode("a", solution), bnode("b", solution), bnode("a", next_solution)};
  CHECK(nodes.size() == 6);
}

TEST_CASE("RAND and UUID differ each time, and NOW does not") {
  Caller call;
  const Item shape = Item::string(
      "^urn:uuid:[0-9a-f]{8}-[0-9a-f]{4}-4[0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}$");
  std::set<std::string> drawn;
  for (int i = 0; i < 300; ++i) {
    const Item fraction = call("sparql:rand", {}).first();
    const Item uuid = call("sparql:uuid", {}).first();
    REQUIRE((fraction.as_double() >= 0 && fraction.as_double() < 1));
    REQUIRE(uuid.type() == Type::iri);
    REQUIRE(call("sparql:regex", {string_item(uuid), shape}).first().as_boolean());
    drawn.insert({shown(fraction), shown(uuid)});
  }
  CHECK(drawn.size() == 600);
  CHECK(shown(call("sparql:strlen", {call("sparql:struuid", {})})) == "36");
  CHECK(call("sparql:now", {}).first().type() == Type::date_time);
  CHECK(shown(call("sparql:now", {})) == shown(call("sparql:now", {})));
}

TEST_CASE("casts are known by their IRIs") {
  CHECK(sparql::is_cast("http://www.w3.org/2001/XMLSchema#unsignedInt"));
  CHECK_FALSE(sparql::is_cast("http://www.w3.org/2001/XMLSchema#QName"));
  CHECK_FALSE(sparql::is_cast("http://example.org/integer"));
}

TEST_CASE("aggregates") {
  CHECK(aggregate("count", {"1", "-", "<urn:a>"}) == "2");
  CHECK(aggregate("sum", {}) == "0");
  CHECK(aggregate("sum", {"1^byte", "2.2^decimal"}) == "3.2^decimal");
  CHECK(aggregate("sum", {"9223372036854775807", "1"}) == "9223372036854775808");
  CHECK(aggregate("sum", {"1", "2E-1^double"}) == "1.2^double");
  CHECK(aggregate("sum", {"1", "'2'", "3"}) == "-");
  CHECK(aggregate("sum", {"-", "3"}) == "-");
  CHECK(aggregate("avg", {}) == "0");
  CHECK(aggregate("avg", {"1", "2"}) == "1.5^decimal");
  CHECK(aggregate("avg", {"1", "_:b"}) == "-");
  CHECK(aggregate("min", {}) == "-");
  CHECK(aggregate("min", {"2.2^decimal", "2E-1^double", "1"}) == "2E-1^double");
  CHECK(aggregate("min", {"1", "<urn:a>"}) == "<urn:a>");
  CHECK(aggregate("min", {"1", "-", "0"}) == "-");
  CHECK(aggregate("max", {"-", "010", "-", "9"}) == "010");
  CHECK(aggregate("max", {"@0.2", "@0.9", "@0.5"}) == "@0.9");
  CHECK(aggregate("sample", {"-", "'a'", "'b'"}) == "'a'");
  CHECK(aggregate("group_concat", {}) == "''");
  CHECK(aggregate("group_concat", {"''", "'a'@en", "01", "<urn:a>"}) == "', a, 01, urn:a'");
  CHECK(aggregate("group_concat", {"'a'", "-"}) == "-");
  CHECK(aggregate("group_concat", {"_:a", "'a'"}) == "-");
}

TEST_CASE("sort keys are in one order") {
  const std::string beyond_doubles(400, '9');
  // Ascending. The terms of one row are equivalent.
  const std::vector<std::vector<std::string>> rows{
      {"-"},
      {"_:a"},
      {"_:b"},
      {"<http://example.org/a>"},
      {"<http://example.org/b>"},
      {"NaN^double", "NaN^float"},
      {"-INF^double"},
      {"-" + beyond_doubles},
      {"-1.5^decimal"},
      {"0", "-0^double", "0.0^decimal"},
      {"0.1^decimal", "0.1^double"},
      {"0.10000000000000000001^decimal"},
      {"0.1^float"},
      {"2", "02", "2^byte", "2e0^float"},
      {"10"},
      {"9007199254740992", "9007199254740992^double"},
      {"9007199254740993"},
      {beyond_doubles},
      {"INF^float", "INF^double"},
      {"false^boolean", "0^boolean"},
      {"true^boolean"},
      {"PT24H^dayTimeDuration", "P1D^duration"},
      {"P1M^yearMonthDuration"},
      {"1969-12-31T23:59:59.5Z^dateTime"},
      {"1970-01-01T00:00:00^dateTime", "1970-01-01T01:00:00+01:00^dateTimeStamp"},
      {"1970-01-01T00:00:00.5Z^dateTime"},
      {"-0044-03-15^date"},
      {"2001-01-01^date"},
      {"''"},
      {"'a'"},
      {"'a'@de"},
      {"'a'@en", "'a'@EN"},
      {"'abcdefgh'"},
      {"'abcdefghi'"},
      {"'é'"},
      {"a^integer"},
      {"a^<urn:t>"},
      {"b^<urn:t>"},
      {"@0.2"},
      {"@0.9"},
      {"@[2008,2009]"},
      {"@[2007,2010]"},
  };
  const auto dictionary = make<ListDictionary>();
  std::vector<std::pair<std::size_t, TermOrderKey>> keys;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    for (const std::string& text : rows[row]) {
      for (const Holding holding : holdings) {
        keys.emplace_back(row, TermOrderKey(held(holding, term(text), *dictionary)));
      }
    }
  }
  for (const auto& [row, key] : keys) {
    for (const auto& [other_row, other_key] : keys) {
      if ((key <=> other_key) == (row <=> other_row)) continue;
      FAIL_CHECK(rows[row].front() << " is misplaced against " << rows[other_row].front());
    }
  }
}

}  // namespace
}  // namespace xsparql::testing
