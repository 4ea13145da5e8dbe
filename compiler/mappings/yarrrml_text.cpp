#include "compiler/mappings/yarrrml_text.hpp"

#include <array>

#include "compiler/mappings/rule_graph.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/vocabulary.hpp"

namespace xsparql::mappings {
namespace {

// The commonly used part of RDFa's initial context, and the libraries of functions.
constexpr auto usual_prefixes = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"as", "https://www.w3.org/ns/activitystreams#"},
    {"cc", "http://creativecommons.org/ns#"},
    {"csvw", "http://www.w3.org/ns/csvw#"},
    {"dc", "http://purl.org/dc/terms/"},
    {"dc11", "http://purl.org/dc/elements/1.1/"},
    {"dcat", "http://www.w3.org/ns/dcat#"},
    {"dcterms", "http://purl.org/dc/terms/"},
    {"foaf", "http://xmlns.com/foaf/0.1/"},
    {"gr", "http://purl.org/goodrelations/v1#"},
    {"grel", grel_namespace},
    {"idlab-fn", idlab_namespace},
    {"ldp", "http://www.w3.org/ns/ldp#"},
    {"oa", "http://www.w3.org/ns/oa#"},
    {"odrl", "http://www.w3.org/ns/odrl/2/"},
    {"og", "http://ogp.me/ns#"},
    {"org", "http://www.w3.org/ns/org#"},
    {"owl", vocabulary::owl},
    {"prov", "http://www.w3.org/ns/prov#"},
    {"qb", "http://purl.org/linked-data/cube#"},
    {"rdf", vocabulary::rdf},
    {"rdfs", vocabulary::rdfs},
    {"rr", "http://www.w3.org/ns/r2rml#"},
    {"schema", "http://schema.org/"},
    {"sd", "http://www.w3.org/ns/sparql-service-description#"},
    {"sioc", "http://rdfs.org/sioc/ns#"},
    {"skos", "http://www.w3.org/2004/02/skos/core#"},
    {"skosxl", "http://www.w3.org/2008/05/skos-xl#"},
    {"sosa", "http://www.w3.org/ns/sosa/"},
    {"ssn", "http://www.w3.org/ns/ssn/"},
    {"time", "http://www.w3.org/2006/time#"},
    {"vcard", "http://www.w3.org/2006/vcard/ns#"},
    {"void", "http://rdfs.org/ns/void#"},
    {"xsd", vocabulary::xsd},
});

bool is_yarrrml_escape(std::string_view text, std::size_t at) {
  return text[at] == '\\' && text.find_first_of(":()$_\\{}", at + 1) == at + 1;
}

// Reads from just after `$(`, and stops at the parenthesis that closes it.
std::string read_reference(std::string_view text, std::size_t& at) {
  std::string reference;
  for (std::size_t depth = 0; at < text.size(); ++at) {
    const bool is_escaped = is_yarrrml_escape(text, at);
    if (is_escaped) ++at;
    if (text[at] == ')' && depth == 0 && !is_escaped) return reference;
    if (text[at] == ')' && depth != 0) --depth;
    if (text[at] == '(' && !is_escaped) ++depth;
    reference += text[at];
  }
  throw Error("", "a $( in {} is never closed", excerpt(text));
}

// At the commas that are in no parentheses and no quotes.
std::vector<std::string_view> split_arguments(std::string_view text) {
  std::vector<std::string_view> arguments;
  std::size_t start = 0;
  int depth = 0;
  bool is_quoted = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '"') is_quoted = !is_quoted;
    if (is_quoted) continue;
    if (text[at] == '(' || text[at] == ')') depth += text[at] == '(' ? 1 : -1;
    if (text[at] != ',' || depth != 0) continue;
    arguments.push_back(text.substr(start, at - start));
    start = at + 1;
  }
  if (!trim_space(text).empty()) arguments.push_back(text.substr(start));
  return arguments;
}

}  // namespace

YarrrmlText::YarrrmlText() {
  for (const auto& [prefix, iri] : usual_prefixes) prefixes_.bind(prefix, iri);
}

std::string YarrrmlText::expand(std::string_view name) const {
  const std::size_t colon = name.find(':');
  const auto start =
      colon == std::string_view::npos ? std::nullopt : prefixes_.find(name.substr(0, colon));
  return start ? fmt::format("{}{}", *start, name.substr(colon + 1)) : std::string(name);
}

const std::string* YarrrmlText::find_external(std::string_view reference) const {
  const auto found =
      reference.starts_with('_') ? external_.find(reference.substr(1)) : external_.end();
  return found == external_.end() ? nullptr : &found->second;
}

Expression YarrrmlText::expression(std::string_view written, TermType escapes_for) const {
  const std::string text = expand(written);
  std::vector<std::string> parts(1);
  std::vector<std::string> references;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text.compare(at, 2, "$(") != 0) {
      if (is_yarrrml_escape(text, at)) ++at;
      parts.back() += text[at];
      continue;
    }
    at += 2;
    const bool may_be_external = text[at] == '_';
    std::string reference = read_reference(text, at);
    if (const std::string* value = may_be_external ? find_external(reference) : nullptr) {
      parts.back() += *value;
    } else {
      references.push_back(std::move(reference));
      parts.emplace_back();
    }
  }
  if (references.size() == 1 && parts[0].empty() && parts[1].empty())
    return reference_to(references[0]);
  return pattern_of(parts, references, escapes_for);
}

std::string YarrrmlText::plain(std::string_view text) const {
  std::string result(text);
  for (const auto& [name, value] : external_) {
    const std::string reference = fmt::format("$(_{})", name);
    for (std::size_t at = result.find(reference); at != std::string::npos;
         at = result.find(reference, at + value.size())) {
      result.replace(at, reference.size(), value);
    }
  }
  return result;
}

Expression YarrrmlText::call(std::string_view text) const {
  const std::size_t open = text.find('(');
  const std::string_view name = trim_space(text.substr(0, open));
  Expression call{.kind = Expression::Kind::call,
                  .text = name == "equal" ? fmt::format("{}equal", idlab_namespace) : expand(name)};
  if (open == std::string_view::npos) return call;
  if (!text.ends_with(')')) throw Error("", "the call {} does not end in )", excerpt(text));
  for (const std::string_view argument :
       split_arguments(text.substr(open + 1, text.size() - open - 2))) {
    const std::size_t equals = argument.find('=');
    if (equals == std::string_view::npos)
      throw Error("", "the argument {} is not `parameter = value`", excerpt(argument));
    std::string_view value = trim_space(argument.substr(equals + 1));
    if (value.size() > 1 && value.starts_with('"') && value.ends_with('"'))
      value = value.substr(1, value.size() - 2);
    call.operands.push_back(expression(value, TermType::literal));
    call.operands.back().parameter = parameter(trim_space(argument.substr(0, equals)), call);
  }
  return call;
}

std::string YarrrmlText::parameter(std::string_view name, const Expression& call) const {
  if (name.find(':') != std::string_view::npos) return expand(name);
  if (name == "str1" || name == "str2")
    return fmt::format("{}valueParameter{}", grel_namespace, name == "str1" ? "" : "2");
  return call.text.substr(0, call.text.size() - local_name(call.text).size()).append(name);
}

std::optional<TermType> term_type_named(std::string_view name) {
  if (name == "iri") return TermType::iri;
  if (name == "literal") return TermType::literal;
  return name == "blank" || name == "blanknode" ? std::optional(TermType::blank) : std::nullopt;
}

std::optional<TermType> take_type_suffix(std::string& text) {
  const std::size_t tilde = text.rfind('~');
  const auto type =
      tilde == std::string::npos ? std::nullopt : term_type_named(text.substr(tilde + 1));
  if (type) text.erase(tilde);
  return type;
}

}  // namespace xsparql::mappings
