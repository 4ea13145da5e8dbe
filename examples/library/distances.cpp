// Adds a domain of distances. Of two routes the shorter counts, and along one the lengths add up,
// so a property path finds shortest distances. Run it in this folder.
#include <charconv>
#include <cstdint>
#include <iostream>
#include <limits>
#include <xsparql/xsparql.hpp>

namespace {

class Distance final : public xsparql::AnnotationDomain {
 public:
  std::string name() const override { return "distance"; }
  std::string top() const override { return "0"; }
  std::string bottom() const override { return "unreachable"; }

  std::string read(std::string_view written) const override { return text(number(written)); }
  std::string oplus(std::string_view a, std::string_view b) const override {
    return text(std::min(number(a), number(b)));
  }
  std::string otimes(std::string_view a, std::string_view b) const override {
    return text(number(a) + number(b));
  }
  bool sorts_before(std::string_view a, std::string_view b) const override {
    return number(a) > number(b);
  }

 private:
  static constexpr std::uint64_t unreachable = std::numeric_limits<std::uint32_t>::max();

  std::uint64_t number(std::string_view text) const {
    if (text == bottom()) return unreachable;
    std::uint32_t value = 0;
    const auto [end, fault] = std::from_chars(text.begin(), text.end(), value);
    if (fault != std::errc() || end != text.end())
      throw std::invalid_argument("write whole kilometres");
    return value;
  }
  std::string text(std::uint64_t number) const {
    return number >= unreachable ? bottom() : std::to_string(number);
  }
};

constexpr std::string_view query = R"(
  PREFIX : <http://example.org/>
  SELECT ?town (STR(?distance) AS ?km) FROM <roads.attl>
  WHERE { :Galway :road+ ?town . ?distance }
  ORDER BY DESC(?distance))";

}  // namespace

int main() {
  try {
    xsparql::register_domain(std::make_unique<Distance>());
    xsparql::Program(xsparql::Source::from_text(std::string(query)), {.language = "sparql"}).run();
  } catch (const xsparql::Failure& failure) {
    std::cerr << failure.what();
    return 1;
  }
}
