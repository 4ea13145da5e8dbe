#include "adapters/rdf/reading/turtle_scope.hpp"

#include <algorithm>

#include "runtime/model/error.hpp"
#include "runtime/model/vocabulary.hpp"

namespace xsparql::rdf {
namespace {

constexpr std::size_t most_cached_annotations = std::size_t{1} << 17U;

std::string_view well_known_namespace(std::string_view prefix) {
  if (prefix == "rdf") return vocabulary::rdf;
  if (prefix == "rdfs") return vocabulary::rdfs;
  if (prefix == "xsd" || prefix == "xs") return vocabulary::xsd;
  return prefix == "owl" ? vocabulary::owl : "";
}

}  // namespace

TurtleScope::TurtleScope(std::string_view base, const annotations::Domain* domain, Item now)
    : base_(base), domain_(domain), now_(std::move(now)) {}

void TurtleScope::set_base(std::string_view reference) {
  std::string scratch;
  base_ = BaseIri(resolve(reference, scratch));
  annotations_.clear();
}

std::string_view TurtleScope::set_prefix(std::string_view prefix, std::string_view reference) {
  std::string scratch;
  const std::string_view iri = resolve(reference, scratch);
  const auto [binding, is_new] = prefixes_.try_emplace(std::string(prefix));
  if (is_new || binding->second != iri) {
    binding->second = iri;
    unbound_prefixes_.emplace_back(prefix, iri);
    annotations_.clear();
  }
  return binding->second;
}

void TurtleScope::set_domain(const annotations::Domain& domain) {
  domain_ = &domain;
  annotations_.clear();
}

std::optional<std::string_view> TurtleScope::expand(std::string_view name,
                                                    std::string& scratch) const {
  const std::size_t colon = name.find(':');
  const auto binding = prefixes_.find(absl::string_view(name.data(), colon));
  if (binding == prefixes_.end()) return std::nullopt;
  return scratch.assign(binding->second).append(name.substr(colon + 1));
}

std::string TurtleScope::hint_for_undeclared(std::string_view prefix) const {
  const std::string_view known = well_known_namespace(prefix);
  std::vector<std::string> declared;
  declared.reserve(prefixes_.size());
  for (const auto& binding : prefixes_) declared.push_back(binding.first);
  std::sort(declared.begin(), declared.end());
  std::string suggestion = known.empty() ? suggest(prefix, declared) : "";
  if (!suggestion.empty()) return suggestion;
  return fmt::format("declare it first: @prefix {}: <{}> .", prefix, known.empty() ? "..." : known);
}

const Item& TurtleScope::annotation(std::string_view text) {
  const auto cached = annotations_.find(absl::string_view(text.data(), text.size()));
  if (cached != annotations_.end()) return cached->second;
  for (const auto& [prefix, iri] : unbound_prefixes_) notation_prefixes_.bind(prefix, iri);
  unbound_prefixes_.clear();
  Item value = annotations::parse(text, {domain_, &notation_prefixes_, base_.text(), now_});
  if (annotations_.size() == most_cached_annotations) annotations_.clear();
  return annotations_.emplace(std::string(text), std::move(value)).first->second;
}

}  // namespace xsparql::rdf
