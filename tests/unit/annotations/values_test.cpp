#include <catch2/catch.hpp>

#include "notation.hpp"
#include "runtime/annotations/allen.hpp"
#include "runtime/annotations/compound.hpp"
#include "runtime/annotations/form.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/error.hpp"

namespace xsparql::annotations {
namespace {

using Catch::Contains;
using testing::annotation;
using testing::notation_in;

struct Row {
  std::string first;
  std::string second;
  std::string third;
  std::string fourth;
};

std::string joined(int count, std::string_view separator, std::string (*member)(int)) {
  std::string text = member(0);
  for (int i = 1; i < count; ++i) text.append(separator).append(member(i));
  return text;
}

TEST_CASE("the shape gives the domain, and values print canonically") {
  for (const auto& [written, domain, canonical, unused] : std::vector<Row>{
           {"", "crisp", ""},
           {"[2008, 2012]", "temporal", "[2008,2012]"},
           {"[2009]", "temporal", "[2009,2009]"},
           {"[2009,+∞]", "temporal", "[2009,+inf]"},
           {"[-∞,+inf]", "temporal", "[-inf,+inf]"},
           {"[-1.50,2e3]", "temporal", "[-1.5,2000]"},
           {"[25e-3,1700000000123456789]", "temporal", "[0.025,1700000000123456789]"},
           {"{[2002,2010], [1980,2000]}", "temporal", "{[1980,2000],[2002,2010]}"},
           {"{[1,2],[2,3],[0,1.5]}", "temporal", "[0,3]"},
           {R"(["13:48","14:34"])", "temporal", R"(["13:48:00","14:34:00"])"},
           {R"(["13:48+02:00","24:00"])", "temporal", R"(["11:48:00","24:00:00"])"},
           {R"(['1969-12-31',"2020-02-29Z"])", "temporal", R"(["1969-12-31","2020-02-29"])"},
           {R"(["2020-01-01","2020-01-02 13:48:01.5+01:00"])", "temporal",
            R"(["2020-01-01T00:00:00Z","2020-01-02T12:48:01.5Z"])"},
           {"[2009,now]", "temporal", "[2009,2024]"},
           {R"(["2024-01-01",now])", "temporal",
            R"(["2024-01-01T00:00:00Z","2024-05-06T07:08:09Z"])"},
           {R"(["07:00",now])", "temporal", R"(["07:00:00","07:08:09"])"},
           {"[-inf,now]", "temporal", "[-inf,now]"},
           {"0.90", "fuzzy", "0.9"},
           {R"("1")", "fuzzy", "1.0"},
           {"<a>", "provenance", "<http://base.example/a>"},
           {"{ex:c | (ex:b & ex:a)}", "provenance", "{(<x:a> & <x:b>) | <x:c>}"},
           {"{ex:a | (ex:a & ex:b)}", "provenance", "<x:a>"},
           {"(0.80,0.1)", "trust", "(0.8, 0.1)"},
           {"[ann]", "access", "[ann]"},
           {"[[root],[audit,ann],[root,ann]]", "access", "[[ann, audit], [root]]"},
           {R"([["a \"b\""]])", "access", R"([["a \"b\""]])"},
           {"[[]]", "access", "[[]]"},
           {"(ex:a, [2012,2012])", "provenance*temporal", "(<x:a>,[2012,2012])"},
           {"([1,2], [3,4])", "temporal*temporal", "([1,2],[3,4])"},
           {"((1,0), [ann], 0.5)", "trust*access*fuzzy", "((1, 0),[ann],0.5)"},
           {"([1,2], 0)", "temporal*fuzzy", "{}"},
       }) {
    CAPTURE(written);
    const Item value = annotation(written);
    CHECK(domain_name(domain_of(value)) == domain);
    CHECK(string_of(value) == canonical);
    CHECK(equal(from_literal(view_of(to_term(value)), notation_in().now), value));
  }
}

TEST_CASE("a malformed annotation is refused with a reason and a hint") {
  for (const auto& [written, domain, reason, unused] : std::vector<Row>{
           {"[2012,2008]", "", "ends before it starts"},
           {R"([2008,"2012-01-01"])", "", "cannot mix numbers and dates"},
           {R"({["13:48"],["2012-01-01"]})", "", "cannot mix times of day and dates"},
           {"[2008-01-01]", "", "needs quotes"},
           {R"(["2021-02-29"])", "", "expected a number, a date or a time of day"},
           {"[2008,soon]", "", "\"soon\""},
           {"[1,2,3]", "", "expected an interval"},
           {"[+inf]", "", "holds no time"},
           {"[1e20]", "", "too many digits"},
           {"[2008,2012", "", "expected ',' or ']' at the end"},
           {"[1] [2]", "", "expected the end"},
           {"1.2", "", "outside [0,1]"},
           {"(0.5,-0.1)", "", "outside [0,1]"},
           {"0.9", "temporal", "expected an interval"},
           {"0.9", "provenance*temporal", "it is fuzzy"},
           {"[1,2]", "crisp", "no annotation"},
           {"{[1,2],0.5}", "", "mixes temporal and fuzzy"},
           {"no:a", "", "not declared"},
           {"<a b>", "", "an IRI cannot"},
           {"\"a\\q\"", "", "no valid escape"},
           {"[[ann],root]", "", "expected a list of credentials"},
           {"often", "", "no domain"},
           {std::string(100'000, '('), "", "nested more than"},
       }) {
    CAPTURE(written.substr(0, 40));
    try {
      annotation(written, domain);
      FAIL_CHECK("accepted");
    } catch (const Error& error) {
      CHECK_THAT(error.message(), Contains(reason));
      CHECK(!error.hint_text().empty());
    }
  }
  CHECK_THROWS_WITH(named_domain("temporal*"), Contains("unknown annotation domain"));
}

TEST_CASE("values merge and conjoin") {
  for (const auto& [a, b, sum, product] : std::vector<Row>{
           {"[2008,2012]", "[2009,+inf]", "[2008,+inf]", "[2009,2012]"},
           {"[2007,2010]", "[2010,2010]", "[2007,2010]", "[2010,2010]"},
           {"[1,2]", "[3,4]", "{[1,2],[3,4]}", "{}"},
           {"[2020,2030]", "[now,+inf]", "[2020,+inf]", "[2024,2030]"},
           {R"(["13:48","14:34"])", R"(["14:26","15:17"])", R"(["13:48:00","15:17:00"])",
            R"(["14:26:00","14:34:00"])"},
           {"0.9", "0.3", "0.9", "0.3"},
           {"(0.8,0.3)", "(0.5,0.1)", "(0.8, 0.1)", "(0.5, 0.3)"},
           {"[ann]", "[root]", "[[ann], [root]]", "[ann, root]"},
           {"{ex:a|ex:b}", "{ex:a|ex:c}", "{<x:a> | <x:b> | <x:c>}", "{(<x:b> & <x:c>) | <x:a>}"},
           {"([2005,2009],1.0)", "([2009,2011],0.3)", "{([2005,2009],1.0), ([2005,2011],0.3)}",
            "([2009,2009],0.3)"},
           {"[1,2]", "ex:a", "{(<x:a>,[-inf,+inf]), (true,[1,2])}", "(<x:a>,[1,2])"},
       }) {
    CAPTURE(a, b);
    CHECK(string_of(oplus(annotation(a), annotation(b))) == sum);
    CHECK(string_of(otimes(annotation(b), annotation(a))) == product);
  }
  CHECK_THROWS_WITH(otimes(annotation("[1,2]"), annotation("[\"13:48\"]")), Contains("cannot mix"));
}

TEST_CASE("a named t-norm holds where it meets a bare degree") {
  const Item product = annotation("0.8", "fuzzy-product");
  CHECK(string_of(otimes(product, annotation("0.5"))) == "0.4");
  CHECK(string_of(meet(product, annotation("0.5"))) == "0.5");
  CHECK(is_below(annotation("0.5"), product));
  CHECK(string_of(otimes(annotation("0.7"), annotation("0.6", "fuzzy-lukasiewicz"))) == "0.3");
}

TEST_CASE("an absent item is the top of every domain") {
  const Item years = annotation("[1,2]");
  CHECK(otimes({}, years).is_identical(years));
  CHECK(is_top(oplus(years, {})));
  CHECK(equal({}, annotation("[-inf,+inf]")));
  CHECK(hash({}) == hash(annotation("1.0")));
  CHECK_FALSE(is_below({}, years));
  CHECK(string_of(widen({}, named_domain("temporal * fuzzy"))) == "([-inf,+inf],1.0)");
  CHECK(string_of(annotation("0.5", "temporal*fuzzy")) == "([-inf,+inf],0.5)");
}

TEST_CASE("a temporal result that equals an operand is that operand") {
  const Item inner = annotation("[2,3]");
  const Item outer = annotation("{[1,4],[6,7]}");
  CHECK(otimes(outer, inner).is_identical(inner));
  CHECK(oplus(inner, outer).is_identical(outer));
}

TEST_CASE("a computed value is one part, whatever its text holds") {
  const auto computed = [](std::vector<std::string_view> pieces, std::vector<Item> values) {
    return string_of(parse(pieces, values, notation_in()));
  };
  CHECK(computed({"[", ", ", "]"}, {Item::untyped(" 2008 "), Item::floating(2.5e7)}) ==
        "[2008,25000000]");
  CHECK(computed({"[", ",+inf]"}, {try_parse("2020-01-31", Type::date)}) ==
        "[\"2020-01-31\",+inf]");
  CHECK(computed({"(", ", ", ")"}, {iri_item("x:a"), annotation("[1,2]")}) == "(<x:a>,[1,2])");
  CHECK(computed({"ex:", " & <", ">"}, {Item::string("a> | <b"), Item::string("x:c")}) ==
        "{<x:a%3E%20%7C%20%3Cb> & <x:c>}");
  CHECK(computed({"[[", "]]"}, {Item::string("ann], [root")}) == "[[\"ann], [root\"]]");
  CHECK_THROWS_WITH(computed({"[", "]"}, {Item::string("1,2")}), Contains("expected a number"));
}

TEST_CASE("credentials show only what they satisfy") {
  const std::vector<std::string> held{"ann", "audit"};
  const auto visible = [&](std::string_view text) {
    return string_of(visible_part(annotation(text), held));
  };
  CHECK(visible("[[ann, audit], [root]]") == "[[ann, audit], [root]]");
  CHECK(visible("[ann, root]") == "[]");
  CHECK(visible("[1,2]") == "[1,2]");
  CHECK(visible("{([ann],[1,2]), ([root],[3,4])}") == "([ann],[1,2])");
}

TEST_CASE("values that outgrow their limit are refused") {
  const auto pair = [](int i) { return fmt::format("(ex:a{0} | ex:b{0})", i); };
  CHECK_NOTHROW(annotation(joined(9, " & ", pair)));
  CHECK_THROWS_WITH(annotation(joined(40, " & ", pair)), Contains("limit of 10000 names"));
  // Sources at different times: each set of them gives a tuple.
  const auto stated_by = [](int sources) {
    std::vector<Tuple> tuples;
    for (int i = 0; i < sources; ++i) {
      tuples.push_back({annotation(fmt::format("[{}]", i)), annotation(fmt::format("ex:s{}", i))});
    }
    return compound_of(tuples, named_domain("temporal*provenance"));
  };
  CHECK(tuples_of(stated_by(5)).size() == 31);
  CHECK_THROWS_WITH(stated_by(11), Contains("limit of 1024 tuples"));
}

TEST_CASE("Allen's relations hold for some pair or for every pair") {
  const auto holds = [](std::string_view a, Relation relation, Pairs pairs, std::string_view b) {
    return are_related(times_of(annotation(a)), relation, pairs, times_of(annotation(b)));
  };
  const std::array<std::string_view, 13> others{"[0,1]", "[1,3]", "[2,4]", "[3,4]", "[4,5]",
                                                "[5,6]", "[3,6]", "[2,6]", "[2,7]", "[3,7]",
                                                "[5,7]", "[6,7]", "[7,8]"};
  for (std::size_t i = 0; i < others.size(); ++i) {
    for (std::size_t j = 0; j < others.size(); ++j) {
      CHECK(holds(others[i], static_cast<Relation>(j), Pairs::all, "[3,6]") == (i == j));
    }
  }
  CHECK(holds("[1990,1995]", Relation::before, Pairs::any, "{[1980,2000],[2002,2010]}"));
  CHECK_FALSE(holds("[1990,1995]", Relation::before, Pairs::all, "{[1980,2000],[2002,2010]}"));
  CHECK(holds("{[1,2],[4,5]}", Relation::during, Pairs::all, "[0,9]"));
  CHECK(holds("{[1,2],[4,5]}", Relation::meets, Pairs::any, "{[0,0],[5,6]}"));
}

// The fewest hops by which a fact is known.
class HopsDomain final : public DomainOf<int> {
 public:
  HopsDomain() : DomainOf("hops", 99, 0) {}
  Item oplus(const Item& a, const Item& b) const override {
    return content(a) < content(b) ? a : b;
  }
  Item meet(const Item& a, const Item& b) const override { return content(a) < content(b) ? b : a; }
  Item otimes(const Item& a, const Item& b) const override {
    return make(std::min(content(a) + content(b), 99));
  }
  std::weak_ordering order(const Item& a, const Item& b) const override {
    return content(b) <=> content(a);
  }
  Item read(const Form& form, const Notation&) const override { return make(std::stoi(form.text)); }
  void print(const Item& value, std::string& text) const override {
    text += std::to_string(content(value));
  }
};

TEST_CASE("a host's domain works alone and in compounds") {
  register_domain(std::make_unique<HopsDomain>());
  CHECK(string_of(otimes(annotation("2", "hops"), annotation("{3, 7}", "hops"))) == "5");
  CHECK(string_of(annotation("{([1,2],1), ([2,3],4)}", "temporal*hops")) ==
        "{([1,2],1), ([1,3],4)}");
  CHECK_THROWS_WITH(register_domain(std::make_unique<HopsDomain>()), Contains("already"));
}

}  // namespace
}  // namespace xsparql::annotations
