#include "runtime/functions/annotations/interval_relations.hpp"

#include "runtime/annotations/allen.hpp"
#include "runtime/functions/annotations/arguments.hpp"
#include "runtime/functions/annotations/as_in_sparql.hpp"
#include "runtime/functions/binding.hpp"
#include "runtime/functions/families.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/sources/context.hpp"

namespace xsparql {
namespace {

using annotations::Pairs;
using annotations::Relation;

// Indexed by Relation.
constexpr std::array<std::string_view, annotations::relation_names.size()> relation_phrases{
    "ends before the other starts",
    "ends just where the other starts",
    "starts before the other and ends inside it",
    "starts with the other and ends earlier",
    "lies strictly inside the other",
    "ends with the other and starts later",
    "has the same ends as the other",
    "ends with the other and starts earlier",
    "has the other strictly inside it",
    "starts with the other and ends later",
    "starts inside the other and ends after it",
    "starts just where the other ends",
    "starts after the other ends"};

// An annotation, the text of a temporal one, or an instant such as 2009 or a date.
Item temporal_argument(const Call& call, const Item& value) {
  const annotations::Domain& temporal = annotations::temporal_domain();
  const Item given = annotations::as_annotation(value, call.context.now());
  if (!given.is_absent()) return required_part(given, temporal);
  const Item text = string_item(value);
  if (trim_space(text.text()).find_first_of("[{") != 0) return interval_between(call, value, value);
  return annotations::parse(text.text(), {.domain = &temporal, .now = call.context.now()});
}

Sequence relate_times(const Call& call, std::span<Sequence> arguments, Relation relation,
                      Pairs pairs) {
  if (arguments[0].empty() || arguments[1].empty()) return {};
  const Item a = temporal_argument(call, arguments[0].first());
  const Item b = temporal_argument(call, arguments[1].first());
  return Item::boolean(
      are_related(annotations::times_of(a), relation, pairs, annotations::times_of(b)));
}

template <Relation Tested, Pairs Which>
Sequence relation_body(const Call& call, std::span<Sequence> arguments) {
  return relate_times(call, arguments, Tested, Which);
}

struct RelationBodies {
  Builtin::Body in_xquery;
  Builtin::Body in_sparql;
};

void add_relation_variant(FunctionLibrary& library, Relation relation, std::string_view suffix,
                          RelationBodies bodies) {
  const auto index = static_cast<std::size_t>(relation);
  const std::string name = fmt::format("xsparql:{}{}", annotations::relation_names[index], suffix);
  const std::string summary =
      fmt::format("Whether, in {} pair of an interval of each annotation, the first {}.",
                  suffix == "Any" ? "some" : "every", relation_phrases[index]);
  const Parameter any_item{binding::Convert<std::optional<Item>>::type()};
  library.add(
      Builtin{.declaration = {.name = interned_text(name), .summary = interned_text(summary)},
              .parameters = {any_item, any_item},
              .result = binding::Convert<std::optional<bool>>::type(),
              .min_arity = 2,
              .body = bodies.in_xquery});
  if (relation != Relation::contains || !suffix.empty()) add_sparql_twin(library, bodies.in_sparql);
}

template <Relation Tested, Pairs Which>
constexpr RelationBodies relation_bodies{relation_body<Tested, Which>,
                                         as_in_sparql<relation_body<Tested, Which>>};

template <Relation Tested>
void add_relation(FunctionLibrary& library) {
  add_relation_variant(library, Tested, "", relation_bodies<Tested, Pairs::all>);
  add_relation_variant(library, Tested, "All", relation_bodies<Tested, Pairs::all>);
  add_relation_variant(library, Tested, "Any", relation_bodies<Tested, Pairs::any>);
  if constexpr (Tested != Relation::after) {
    add_relation<static_cast<Relation>(static_cast<int>(Tested) + 1)>(library);
  }
}

}  // namespace

Sequence sparql_interval_contains(const Call& call, const Item& outer, const Item& inner) {
  std::array<Sequence, 2> arguments{outer, inner};
  return relation_bodies<Relation::contains, Pairs::all>.in_sparql(call, arguments);
}

void add_interval_relations(FunctionLibrary& library) { add_relation<Relation::before>(library); }

}  // namespace xsparql
