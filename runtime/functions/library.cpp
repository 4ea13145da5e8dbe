#include "runtime/functions/library.hpp"

#include <array>
#include <stdexcept>

#include "runtime/model/error.hpp"
#include "runtime/model/vocabulary.hpp"

namespace xsparql {
namespace {

// Programs cannot spell these, as a namespace URI never starts with a space.
constexpr std::string_view operator_namespace = " op";
constexpr std::string_view sparql_namespace = " sparql";

constexpr std::array<std::pair<std::string_view, std::string_view>, 7> library_prefixes{{
    {"fn", vocabulary::fn},
    {"math", vocabulary::math},
    {"map", vocabulary::map},
    {"array", vocabulary::array},
    {"xsparql", vocabulary::xsparql},
    {"op", operator_namespace},
    {"sparql", sparql_namespace},
}};

}  // namespace

Name FunctionLibrary::qualify(std::string_view name) {
  const std::size_t colon = name.find(':');
  for (const auto& [prefix, uri] : library_prefixes) {
    if (prefix == name.substr(0, colon)) return {uri, name.substr(colon + 1), prefix};
  }
  throw std::logic_error(fmt::format("the built-in {} has an unknown prefix", name));
}

bool FunctionLibrary::is_internal(Name name) { return name.uri().starts_with(' '); }

void FunctionLibrary::add(Builtin builtin) {
  builtin.name = qualify(builtin.declaration.name);
  Builtin& added = builtins_.emplace_back(std::move(builtin));
  by_name_.emplace(added.name.expanded_id(), &added);
}

void FunctionLibrary::set_stream(std::string_view name, Builtin::Stream stream) {
  const auto [first, last] = by_name_.equal_range(qualify(name).expanded_id());
  for (auto entry = first; entry != last; ++entry) entry->second->stream = stream;
}

const Builtin* FunctionLibrary::find(Name name, std::size_t arity) const {
  const Builtin* with_focus = nullptr;
  const auto [first, last] = by_name_.equal_range(name.expanded_id());
  for (auto entry = first; entry != last; ++entry) {
    const Builtin* builtin = entry->second;
    if (builtin->takes(arity)) return builtin;
    if (builtin->declaration.focus != Focus::none && builtin->takes(arity + 1))
      with_focus = builtin;
  }
  return with_focus;
}

const Builtin& FunctionLibrary::get(std::string_view name, std::size_t arity) const {
  const Builtin* builtin = find(qualify(name), arity);
  if (builtin == nullptr) {
    throw std::logic_error(fmt::format("the built-in {}#{} is missing", name, arity));
  }
  return *builtin;
}

const AggregateFunction* FunctionLibrary::find_aggregate(std::string_view name) const {
  for (const AggregateFunction& aggregate : aggregates_) {
    if (aggregate.name == name) return &aggregate;
  }
  return nullptr;
}

}  // namespace xsparql
