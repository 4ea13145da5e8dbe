#include "assertions.hpp"

#include <algorithm>

#include "canonical_xml.hpp"
#include "runtime/functions/sequences/deep_equal.hpp"
#include "runtime/functions/strings/regex.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/characters.hpp"

namespace xsparql::qt3 {
namespace {

bool is_true(const std::string& expression, const Outcome& outcome) {
  return effective_boolean_value(outcome.host().evaluate(expression, outcome.value()));
}

bool is_boolean(const Sequence& value, bool truth) {
  return value.is_single() && value[0].type() == Type::boolean && value[0].as_boolean() == truth;
}

bool has_code(const Error& error, Element assertion) {
  const std::string code = assertion["code"];
  if (code == "*") return true;
  // An error's code shows its namespace only if it has no prefix.
  const std::size_t brace = code.find('}');
  return error.code() == code ||
         (brace != std::string::npos && error.code().ends_with(':' + code.substr(brace + 1)));
}

bool fails_to_serialize(Element assertion, const Outcome& outcome) {
  try {
    outcome.serialize(outcome.serialization());
    return false;
  } catch (const Error& error) {
    return has_code(error, assertion);
  }
}

bool is_equal(Element assertion, const Outcome& outcome) {
  // A general comparison casts an untyped result as the catalogue asks, and NaN counts as itself.
  return is_true(fmt::format("let $expected := ({}) return count($result) eq 1 and "
                             "(deep-equal($result, $expected) or $result = $expected)",
                             assertion.text()),
                 outcome);
}

bool is_permutation(Element assertion, const Outcome& outcome) {
  const Sequence expected = outcome.host().evaluate(assertion.text());
  return std::is_permutation(
      expected.begin(), expected.end(), outcome.value().begin(), outcome.value().end(),
      [](const Item& left, const Item& right) { return deep_equal(left, right, nullptr); });
}

bool has_string_value(Element assertion, const Outcome& outcome) {
  std::string text;
  append_joined(text, outcome.value());
  if (assertion["normalize-space"] != "true") return text == assertion.text();
  return collapse_space(text) == collapse_space(assertion.text());
}

bool is_same_xml(Element assertion, const Outcome& outcome) {
  std::string expected = assertion.content();
  if (expected.starts_with("<?xml ")) expected.erase(0, expected.find("?>") + 2);
  const std::string actual = outcome.serialize({});
  const auto prefixes =
      assertion["ignore-prefixes"] == "true" ? Prefixes::ignore : Prefixes::compare;
  const auto is_like = [&](std::string_view xml) {
    Context& context = outcome.host().context();
    return actual == xml ||
           canonical_xml(actual, prefixes, context) == canonical_xml(xml, prefixes, context);
  };
  // White space around a document's markup is no part of it.
  const std::string_view trimmed = trim_space(expected);
  return (trimmed.starts_with('<') && trimmed.ends_with('>') && is_like(trimmed)) ||
         is_like(expected);
}

bool serialization_matches(Element assertion, const Outcome& outcome) {
  return Regex(assertion.content(), assertion["flags"])
      .matches(outcome.serialize(outcome.serialization()));
}

bool holds_of_value(Element assertion, const Outcome& outcome) {
  const std::string_view kind = assertion.name();
  const Sequence& value = outcome.value();
  if (kind == "assert") return is_true(assertion.text(), outcome);
  if (kind == "assert-true") return is_boolean(value, true);
  if (kind == "assert-false") return is_boolean(value, false);
  if (kind == "assert-empty") return value.empty();
  if (kind == "assert-count") return value.size() == std::stoul(assertion.text());
  if (kind == "assert-eq") return is_equal(assertion, outcome);
  if (kind == "assert-deep-eq") {
    return deep_equal(value, outcome.host().evaluate(assertion.text()), nullptr);
  }
  if (kind == "assert-permutation") return is_permutation(assertion, outcome);
  if (kind == "assert-type") return is_true("$result instance of " + assertion.text(), outcome);
  if (kind == "assert-string-value") return has_string_value(assertion, outcome);
  if (kind == "assert-xml") return is_same_xml(assertion, outcome);
  if (kind == "serialization-matches") return serialization_matches(assertion, outcome);
  if (kind == "not") return !holds(assertion.children().at(0), outcome);
  throw Error("", "unknown assertion {}", kind);
}

// One that makes no sense for this outcome leaves the others their chance.
bool alternative_holds(Element assertion, const Outcome& outcome) {
  try {
    return holds(assertion, outcome);
  } catch (const Error&) {
    return false;
  }
}

}  // namespace

bool holds(Element assertion, const Outcome& outcome) {
  const std::string_view kind = assertion.name();
  const std::vector<Element> parts = assertion.children();
  if (kind == "all-of") {
    return std::all_of(parts.begin(), parts.end(),
                       [&](Element part) { return holds(part, outcome); });
  }
  if (kind == "any-of") {
    return std::any_of(parts.begin(), parts.end(),
                       [&](Element part) { return alternative_holds(part, outcome); });
  }
  // Bad serialization parameters may be refused before the query runs.
  const bool expects_error = kind == "error" || kind == "assert-serialization-error";
  if (const auto& error = outcome.error()) return expects_error && has_code(*error, assertion);
  if (kind == "error") return false;
  if (expects_error) return fails_to_serialize(assertion, outcome);
  return holds_of_value(assertion, outcome);
}

std::string describe_assertion(Element assertion) {
  std::string inside = assertion["code"] + assertion["file"];
  for (const Element part : assertion.children()) {
    inside += (inside.empty() ? "" : ", ") + describe_assertion(part);
  }
  return fmt::format("{}({})", assertion.name(), inside.empty() ? assertion.text() : inside);
}

}  // namespace xsparql::qt3
