#include "compiler/mappings/rule_graph.hpp"

#include <algorithm>
#include <array>
#include <unordered_set>

#include "compiler/mappings/mapping.hpp"
#include "runtime/functions/mappings/mapping_support.hpp"
#include "runtime/model/characters.hpp"

namespace xsparql::mappings {
namespace {

constexpr auto mapping_vocabularies = std::to_array<std::string_view>(
    {r2rml_namespace, rml_namespace, "http://semweb.mmlab.be/ns/rml#",
     "http://semweb.mmlab.be/ns/fnml#", "http://semweb.mmlab.be/ns/rml-target#",
     "http://www.w3.org/ns/csvw#", "http://www.wiwiss.fu-berlin.de/suhl/bizer/D2RQ/0.1#"});

std::string known_name(std::string_view iri) {
  for (const std::string_view start : mapping_vocabularies) {
    if (iri.starts_with(start)) return std::string(iri.substr(start.size()));
  }
  if (iri == "http://www.w3.org/ns/sparql-service-description#endpoint") return "endpoint";
  const bool is_address =
      iri == "http://www.w3.org/ns/dcat#downloadURL" || iri == "http://rdfs.org/ns/void#dataDump";
  return is_address ? "url" : "";
}

// Their `subject`, `source`, `language` or `url` describes a rule, and is not meant as part of it.
bool is_descriptive(std::string_view iri) {
  constexpr auto vocabularies = std::to_array<std::string_view>(
      {"http://purl.org/dc/", "http://schema.org/", "https://schema.org/",
       "http://www.w3.org/ns/dcat#", "http://www.w3.org/ns/prov#", "http://rdfs.org/ns/void#",
       "http://www.w3.org/ns/sparql-service-description#"});
  return std::any_of(vocabularies.begin(), vocabularies.end(),
                     [&](std::string_view start) { return iri.starts_with(start); });
}

}  // namespace

std::string_view local_name(std::string_view iri) {
  return iri.substr(iri.find_last_of("#/:") + 1);
}

void RuleGraph::add(const Quad& quad) {
  const auto [entry, is_new] = positions_.try_emplace(quad.subject.display(), resources_.size());
  if (is_new) resources_.push_back({term_item(quad.subject)});
  resources_[entry->second].statements.push_back(
      {std::string(quad.predicate.text), known_name(quad.predicate.text), term_item(quad.object)});
}

const RuleGraph::Resource& RuleGraph::operator[](const Item& term) const {
  const auto found = term.is_absent() ? positions_.end() : positions_.find(view_of(term).display());
  return found == positions_.end() ? undescribed_ : resources_[found->second];
}

std::vector<Item> RuleGraph::Resource::all(std::string_view name) const {
  std::vector<Item> objects;
  const auto hash = [](const TermView& term) { return term.hash(); };
  std::unordered_set<TermView, decltype(hash)> seen;
  for (const Statement& statement : statements) {
    if (statement.name == name && seen.insert(view_of(statement.object)).second)
      objects.push_back(statement.object);
  }
  return objects;
}

Item RuleGraph::Resource::one(std::string_view name) const {
  const std::vector<Item> objects = all(name);
  if (objects.size() > 1)
    throw Error("", "there can be only one {}, but there are {}", name, objects.size());
  return objects.empty() ? Item() : objects.front();
}

std::string RuleGraph::Resource::text(std::string_view name) const {
  const Item object = one(name);
  return std::string(view_of(object).text);
}

bool RuleGraph::Resource::has(std::string_view name) const {
  return std::any_of(statements.begin(), statements.end(),
                     [&](const Statement& statement) { return statement.name == name; });
}

void RuleGraph::Resource::allow(std::string_view what, std::string_view names) const {
  const std::vector<std::string_view> allowed = split_at_space(names);
  const auto is_allowed = [&](std::string_view name) {
    return std::find(allowed.begin(), allowed.end(), name) != allowed.end();
  };
  for (const Statement& statement : statements) {
    const std::string& name = statement.name;
    const std::string_view local = local_name(statement.iri);
    // Beside the true `source`, say, another one is the user's own note.
    if (name.empty() && is_allowed(local) && !is_descriptive(statement.iri) &&
        (local.ends_with("Map") || !has(local))) {
      throw Error("", "{} has the property <{}>, which is in the wrong namespace", what,
                  statement.iri)
          .hint(fmt::format("check its prefix: R2RML's namespace is {} and RML's is {}",
                            r2rml_namespace, rml_namespace));
    }
    if (name.empty() || is_allowed(name)) continue;
    if (name == "logicalTarget") refuse_targets();
    throw Error("", "{} cannot have the property <{}>", what, statement.iri)
        .hint(
            hint_at(name, std::vector<std::string>(allowed.begin(), allowed.end()), "properties"));
  }
}

}  // namespace xsparql::mappings
