#include <rapidcheck.h>

#include <catch2/catch.hpp>
#include <sstream>

#include "notation.hpp"
#include "runtime/annotations/compound.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/error.hpp"

namespace xsparql::annotations {
namespace {

// With a fixed seed, so that every run tries the same values.
template <class Property>
void check_property(int cases, Property property) {
  rc::detail::TestParams parameters;
  parameters.seed = 20100611;
  parameters.maxSuccess = cases;
  const auto result = rc::detail::checkTestable(property, rc::detail::TestMetadata(), parameters);
  std::ostringstream report;
  rc::detail::printResultMessage(result, report);
  INFO(report.str());
  CHECK(result.template is<rc::detail::SuccessResult>());
}

// From few enough values that they often overlap.
int below(int limit) { return *rc::gen::resize(100, rc::gen::inRange(0, limit)); }

// How the n-th of eight ends is written.
using EndText = std::string (*)(int);
std::string number_end(int n) { return fmt::format("{}.5", n - 3); }
std::string date_end(int n) { return fmt::format("\"{}-03-01\"", 1967 + n); }
std::string instant_end(int n) { return fmt::format("\"2020-01-01T{:02}:00:00.25+03:00\"", n); }
std::string clock_end(int n) { return fmt::format("\"{:02}:30\"", n * 3); }

std::string random_interval(EndText end) {
  const int first = below(8);
  const int last = first + below(8 - first);
  return fmt::format("[{},{}]", below(6) == 0 ? "-inf" : end(first),
                     below(6) == 0 ? "+inf" : end(last));
}

std::string random_degree() { return fmt::format("{}e-1", below(11)); }

std::string random_member(const Domain& domain, EndText end) {
  const std::string& name = domain.name();
  if (is_compound(domain)) {
    std::string tuple;
    for (const Domain* part : domain.parts()) tuple += "," + random_member(*part, end);
    return "(" + tuple.substr(1) + ")";
  }
  if (name == "temporal") return random_interval(end);
  if (name == "provenance") return fmt::format("ex:s{} & ex:s{}", below(4), below(4));
  if (name == "access") return fmt::format("[c{}, \"{} x\"]", below(3), below(2));
  if (name == "trust") return fmt::format("({},{})", random_degree(), random_degree());
  return name == "crisp" ? "true" : random_degree();
}

Item random_value(const Domain& domain, EndText end) {
  if (below(12) == 0) return domain.top();
  std::string members = "false";
  for (int count = below(is_compound(domain) ? 3 : 4); count > 0; --count) {
    members += "," + random_member(domain, end);
  }
  RC_LOG() << members << '\n';
  return testing::annotation("{" + members + "}", domain.name());
}

void assert_same(const Item& a, const Item& b) {
  RC_ASSERT(string_of(a) == string_of(b));
  RC_ASSERT(equal(a, b));
  RC_ASSERT(hash(a) == hash(b));
}

void assert_semiring(const Domain& domain, const Item& a, const Item& b, const Item& c) {
  for (const auto operation : {oplus, otimes, meet}) {
    assert_same(operation(a, b), operation(b, a));
    assert_same(operation(operation(a, b), c), operation(a, operation(b, c)));
    assert_same(operation(a, oplus(b, c)), oplus(operation(a, b), operation(a, c)));
  }
  assert_same(domain.oplus(a, a), a);
  assert_same(meet(a, a), a);
  assert_same(oplus(a, domain.bottom()), a);
  assert_same(oplus(a, domain.top()), domain.top());
  assert_same(otimes(a, domain.top()), a);
  assert_same(otimes(a, domain.bottom()), domain.bottom());
}

void assert_orders(const Item& a, const Item& b, const Item& c) {
  RC_ASSERT(is_below(a, b) == equal(oplus(a, b), b));
  RC_ASSERT(equal(a, b) == (string_of(a) == string_of(b)));
  RC_ASSERT(is_below(otimes(a, b), meet(a, b)));
  RC_ASSERT(std::is_lteq(order(meet(a, b), a)));
  RC_ASSERT(std::is_lteq(order(a, oplus(a, b))));
  RC_ASSERT(std::is_lt(order(a, b)) == std::is_gt(order(b, a)));
  if (std::is_lt(order(a, b)) && std::is_lt(order(b, c))) RC_ASSERT(std::is_lt(order(a, c)));
}

TEST_CASE("every domain is an idempotent commutative semiring that reads what it prints") {
  const std::string name =
      GENERATE("crisp", "temporal", "fuzzy", "fuzzy-product", "fuzzy-lukasiewicz", "provenance",
               "trust", "access", "provenance*temporal", "temporal*fuzzy-product",
               "temporal*temporal", "trust*access", "fuzzy-lukasiewicz*access*temporal");
  CAPTURE(name);
  const Domain& domain = named_domain(name);
  check_property(is_compound(domain) ? 40 : 150, [&] {
    const EndText end = std::array{number_end, date_end, instant_end, clock_end}.at(below(4));
    const Item a = random_value(domain, end);
    const Item b = random_value(domain, end);
    const Item c = random_value(domain, end);
    assert_semiring(domain, a, b, c);
    assert_orders(a, b, c);
    assert_same(testing::annotation(string_of(oplus(a, b)), name), oplus(a, b));
  });
}

// What a set of tuples says of one instant is a plain ⊕, which needs no closure.
TEST_CASE("a compound value says of each instant just what its tuples said") {
  const Domain& domain = named_domain("provenance*temporal");
  const Domain& provenance = *domain.parts().front();
  check_property(100, [&] {
    const Item instant = testing::annotation("[" + number_end(below(8)) + "]");
    Item sum = domain.bottom();
    Item expected = provenance.bottom();
    for (int count = below(5); count > 0; --count) {
      const Item source = testing::annotation(random_member(provenance, nullptr));
      const Item time = testing::annotation(random_interval(number_end));
      sum = oplus(sum, otimes(source, time));
      if (is_below(instant, time)) expected = oplus(expected, source);
    }
    assert_same(component(otimes(sum, instant), provenance), expected);
    RC_ASSERT(is_below(otimes(expected, instant), sum));
  });
}

}  // namespace
}  // namespace xsparql::annotations
