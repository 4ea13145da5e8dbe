#include "applicability.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "runtime/model/characters.hpp"

namespace xsparql::qt3 {
namespace {

// The values that we meet, by the type of dependency.
const std::map<std::string_view, std::vector<std::string_view>> provided{
    {"spec", {"XQ10+", "XQ30+", "XQ31+", "XQ31"}},
    {"feature",
     {"advanced-uca-fallback", "arbitraryPrecisionDecimal", "collection-stability",
      "directory-as-collection-uri", "fn-format-integer-CLDR", "higherOrderFunctions",
      "infoset-dtd", "moduleImport", "non_empty_sequence_collection",
      "non_unicode_codepoint_collation", "olson-timezone", "serialization", "simple-uca-fallback"}},
    {"calendar", {"AD", "ISO"}},
    {"default-language", {"en"}},
    {"format-integer-sequence", {"١", "①", "⑴", "⒈", "Α", "α", "一"}},
    {"language", {"en"}},
    {"limits", {"year_lt_0"}},
    {"unicode-normalization-form", {"NFC", "NFD", "NFKC", "NFKD"}},
    {"xml-version", {"1.0", "1.0:5+"}},
    {"xsd-version", {"1.1"}},
};

std::optional<std::string> unmet(Element dependency) {
  const std::string type = dependency["type"];
  const std::string alternatives = dependency["value"];
  const std::vector<std::string_view> wanted = split_at_space(alternatives);
  const auto ours = provided.find(type);
  const bool is_provided = ours != provided.end() &&
                           std::find_first_of(wanted.begin(), wanted.end(), ours->second.begin(),
                                              ours->second.end()) != wanted.end();
  if (is_provided == (dependency["satisfied"] != "false")) return std::nullopt;
  if (type == "spec") return "not for XQuery 3.1";
  return fmt::format("needs {}{} {}", is_provided ? "the lack of " : "", type, alternatives);
}

std::vector<Element> dependencies(const TestCase& test) {
  std::vector<Element> all = test.element.children("dependency");
  const auto is_spec = [](Element dependency) { return dependency["type"] == "spec"; };
  const bool has_own_spec = std::any_of(all.begin(), all.end(), is_spec);
  for (const Element dependency : test.set.children("dependency")) {
    if (!has_own_spec || !is_spec(dependency)) all.push_back(dependency);
  }
  std::stable_partition(all.begin(), all.end(), is_spec);
  return all;
}

// What is merely there to be fetched does not count: most cases that share it never do.
bool lacks_file(Element element) {
  const bool is_on_demand = element.name() == "source" && !element.find("role");
  if (element.find("file") && !element.has_file() && !is_on_demand) return true;
  const std::vector<Element> children = element.children();
  return std::any_of(children.begin(), children.end(), lacks_file);
}

}  // namespace

std::optional<std::string> reason_to_set_aside(const TestCase& test) {
  for (const Element dependency : dependencies(test)) {
    if (auto reason = unmet(dependency)) return reason;
  }
  if (lacks_file(test.element) || (test.environment && lacks_file(*test.environment))) {
    return "a file is absent from this copy of the suite";
  }
  return std::nullopt;
}

}  // namespace xsparql::qt3
