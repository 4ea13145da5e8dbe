#include "runtime/annotations/compound.hpp"
#include "runtime/annotations/degrees.hpp"
#include "runtime/annotations/fold.hpp"
#include "runtime/annotations/formula_domains.hpp"
#include "runtime/annotations/registry.hpp"
#include "runtime/annotations/temporal.hpp"
#include "runtime/functions/annotations/arguments.hpp"
#include "runtime/functions/annotations/as_in_sparql.hpp"
#include "runtime/functions/binding.hpp"
#include "runtime/functions/families.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/sources/context.hpp"

// Building annotations and taking them apart. Each function gives nothing for an empty argument.
namespace xsparql {
namespace {

using MaybeItem = std::optional<Item>;
using MaybeDegree = std::optional<One<Type::decimal>>;

MaybeItem make_annotation(const Call& call, const MaybeItem& value, const Trailing<Item>& name) {
  if (!value) return std::nullopt;
  if (!name) return annotation_argument(call, *value);
  annotations::Notation notation = notation_of(call);
  notation.domain = &annotations::named_domain(string_of(*name));
  return annotations::widen(annotation_argument(*value, notation), *notation.domain);
}

MaybeItem make_interval(const Call& call, const MaybeItem& start, const Trailing<MaybeItem>& end) {
  const MaybeItem& last = end ? *end : start;
  return start && last ? MaybeItem(interval_between(call, *start, *last)) : std::nullopt;
}

template <annotations::Fold::Operation Operation>
MaybeItem fold_annotations(const Call& call, const Sequence& first, Rest<Sequence> others) {
  annotations::Fold fold(Operation);
  const auto add = [&](const Sequence& values) {
    for (const Item& value : values) fold.add(annotation_argument(call, value));
  };
  add(first);
  std::for_each(others.begin(), others.end(), add);
  return fold.result({});
}

std::optional<bool> annotation_is_below(const Call& call, const MaybeItem& a, const MaybeItem& b) {
  if (!a || !b) return std::nullopt;
  return annotations::is_below(annotation_argument(call, *a), annotation_argument(call, *b));
}

std::optional<std::int64_t> compare_in_total_order(const Call& call, const MaybeItem& a,
                                                   const MaybeItem& b) {
  if (!a || !b) return std::nullopt;
  const auto order =
      annotations::order(annotation_argument(call, *a), annotation_argument(call, *b));
  if (std::is_eq(order)) return 0;
  return std::is_lt(order) ? -1 : 1;
}

template <bool (*Test)(const Item&)>
std::optional<bool> test_annotation(const Call& call, const MaybeItem& value) {
  return value ? std::optional(Test(annotation_argument(call, *value))) : std::nullopt;
}

// Text is no annotation here, however it looks.
const annotations::Domain* domain_if_annotation(const MaybeItem& value) {
  if (!value) return nullptr;
  if (value->type() == Type::annotation) return &annotations::domain_of(*value);
  return annotations::domain_of_datatype(view_of(*value).datatype);
}

bool is_any_annotation(const MaybeItem& value) { return domain_if_annotation(value) != nullptr; }

bool is_crisp_annotation(const MaybeItem& value) {
  return domain_if_annotation(value) == &annotations::crisp_domain();
}

bool is_compound_annotation(const MaybeItem& value) {
  return is_any_annotation(value) && annotations::is_compound(*domain_if_annotation(value));
}

const annotations::Domain& any_fuzzy_domain() { return fuzzy_domain(annotations::TNorm::minimum); }

template <auto Part>
bool has_annotation_part(const MaybeItem& value) {
  return is_any_annotation(value) && annotations::contains(*domain_if_annotation(value), Part());
}

std::optional<std::string_view> name_of_domain(const Call& call, const MaybeItem& value) {
  if (!value) return std::nullopt;
  return annotations::domain_of(annotation_argument(call, *value)).name();
}

MaybeItem named_component(const Call& call, const MaybeItem& value, const Item& name) {
  const annotations::Domain& domain = annotations::named_domain(string_of(name));
  if (domain.parts().size() != 1) throw Error("", "{} cannot be a component", domain.name());
  if (!value) return std::nullopt;
  return annotations::component(annotation_argument(call, *value), domain);
}

Sequence single_tuples(const Call& call, const MaybeItem& value) {
  if (!value) return {};
  const Item whole = annotation_argument(call, *value);
  const annotations::Domain& domain = annotations::domain_of(whole);
  if (!annotations::is_compound(domain)) return whole;
  Sequence tuples;
  for (const annotations::Tuple& tuple : annotations::tuples_of(whole)) {
    tuples.push_back(annotations::compound_of({tuple}, domain));
  }
  return tuples;
}

Item part_of_argument(const Call& call, const Item& value, const annotations::Domain& domain) {
  return required_part(annotation_argument(call, value), domain);
}

Sequence single_intervals(const Call& call, const MaybeItem& value) {
  if (!value) return {};
  const Item whole = part_of_argument(call, *value, annotations::temporal_domain());
  const annotations::Times& times = annotations::times_of(whole);
  Sequence intervals;
  for (const annotations::Interval& interval : times.intervals) {
    intervals.push_back(annotations::temporal_domain().make({times.scale, {interval}}));
  }
  return intervals;
}

Item first_end(const annotations::Times& times) {
  return times.intervals.empty()
             ? Item()
             : annotations::end_item({times.intervals.front().start, times.scale});
}

Item last_end(const annotations::Times& times) {
  return times.intervals.empty() ? Item()
                                 : annotations::end_item({times.intervals.back().end, times.scale});
}

template <Item (*Measure)(const annotations::Times&)>
std::optional<Atomic> measure_times(const Call& call, const MaybeItem& value) {
  if (!value) return std::nullopt;
  return Measure(
      annotations::times_of(part_of_argument(call, *value, annotations::temporal_domain())));
}

template <auto Part, Type Kind>
Many<One<Kind>> names_in_formula(const Call& call, const MaybeItem& value) {
  if (!value) return {};
  const Item formula = part_of_argument(call, *value, Part());
  Sequence names;
  for (const std::string_view name : annotations::names_in(formula)) {
    names.push_back(Item::of_text(Kind, name));
  }
  return names;
}

MaybeDegree fuzzy_degree(const Call& call, const MaybeItem& value) {
  if (!value) return std::nullopt;
  const Item part = part_of_argument(call, *value, any_fuzzy_domain());
  return annotations::DomainOf<Decimal>::content(part).item();
}

template <Decimal annotations::Evidence::* Side>
MaybeDegree trust_evidence(const Call& call, const MaybeItem& value) {
  if (!value) return std::nullopt;
  const Item part = part_of_argument(call, *value, annotations::trust_domain());
  return (annotations::DomainOf<annotations::Evidence>::content(part).*Side).item();
}

template <auto Implementation>
void add_for_both(FunctionLibrary& library, std::string_view name, std::string_view summary) {
  library.add<Implementation>({.name = name, .summary = summary});
  using Binder = decltype(binding::binder<Implementation>(Implementation));
  add_sparql_twin(library, as_in_sparql<&Binder::body>);
}

void add_annotation_algebra(FunctionLibrary& library) {
  add_for_both<make_annotation>(library, "xsparql:annotation",
                                "The annotation that a text, a number, an IRI or a literal spells, "
                                "in a domain if one is named.");
  add_for_both<make_interval>(library, "xsparql:interval",
                              "The temporal annotation from a start to an end, or of one instant.");
  add_for_both<fold_annotations<annotations::oplus>>(
      library, "xsparql:oplus", "Merges all the annotations in its arguments by ⊕.");
  add_for_both<fold_annotations<annotations::otimes>>(
      library, "xsparql:otimes", "Conjoins all the annotations in its arguments by ⊗.");
  add_for_both<fold_annotations<annotations::meet>>(
      library, "xsparql:meet", "The greatest annotation that is below all those in its arguments.");
  add_for_both<annotation_is_below>(
      library, "xsparql:isBelow",
      "Whether the first annotation is below the second, or equal to it.");
  add_for_both<compare_in_total_order>(
      library, "xsparql:compareAnnotations",
      "-1, 0 or 1, by the total order in which annotations are sorted.");
  add_for_both<test_annotation<annotations::is_top>>(
      library, "xsparql:isTop", "Whether an annotation is ⊤, which means always.");
  add_for_both<test_annotation<annotations::is_bottom>>(
      library, "xsparql:isBottom", "Whether an annotation is ⊥, which means never.");
}

void add_domain_tests(FunctionLibrary& library) {
  add_for_both<is_any_annotation>(library, "xsparql:isAnnotation",
                                  "Whether the item is an annotation or the literal of one.");
  add_for_both<is_crisp_annotation>(library, "xsparql:isCrisp",
                                    "Whether the item is the annotation of a plain graph.");
  add_for_both<is_compound_annotation>(library, "xsparql:isCompound",
                                       "Whether the item is an annotation of several parts.");
  add_for_both<has_annotation_part<annotations::temporal_domain>>(
      library, "xsparql:isTemporal", "Whether the item is an annotation with a temporal part.");
  add_for_both<has_annotation_part<any_fuzzy_domain>>(
      library, "xsparql:isFuzzy", "Whether the item is an annotation with a fuzzy part.");
  add_for_both<has_annotation_part<annotations::provenance_domain>>(
      library, "xsparql:isProvenance", "Whether the item is an annotation with a provenance part.");
  add_for_both<has_annotation_part<annotations::trust_domain>>(
      library, "xsparql:isTrust", "Whether the item is an annotation with a trust part.");
  add_for_both<has_annotation_part<annotations::access_domain>>(
      library, "xsparql:isAccess", "Whether the item is an annotation with an access part.");
}

void add_annotation_accessors(FunctionLibrary& library) {
  add_for_both<name_of_domain>(library, "xsparql:domain", "The name of an annotation's domain.");
  add_for_both<named_component>(
      library, "xsparql:component",
      "What an annotation says in the named domain, merged over its tuples; empty if nothing.");
  add_for_both<measure_times<first_end>>(
      library, "xsparql:start", "When a temporal annotation first holds; -INF if it always has.");
  add_for_both<measure_times<last_end>>(
      library, "xsparql:end", "When a temporal annotation last holds; INF if it never ends.");
  add_for_both<measure_times<annotations::total_length>>(
      library, "xsparql:length",
      "How long a temporal annotation holds in all: in seconds, unless its ends are numbers.");
  add_for_both<fuzzy_degree>(library, "xsparql:degree", "The number of a fuzzy annotation.");
  add_for_both<trust_evidence<&annotations::Evidence::supporting>>(
      library, "xsparql:evidenceFor", "The first number of a trust annotation.");
  add_for_both<trust_evidence<&annotations::Evidence::opposing>>(
      library, "xsparql:evidenceAgainst", "The second number of a trust annotation.");

  // SPARQL has no sequences.
  library.add<single_intervals>(
      {.name = "xsparql:intervals",
       .summary = "The intervals of a temporal annotation in order, each as an annotation."});
  library.add<single_tuples>(
      {.name = "xsparql:tuples",
       .summary = "The tuples of a compound annotation, each as an annotation."});
  library.add<names_in_formula<annotations::provenance_domain, Type::any_uri>>(
      {.name = "xsparql:sources", .summary = "The IRIs in a provenance annotation, sorted."});
  library.add<names_in_formula<annotations::access_domain, Type::string>>(
      {.name = "xsparql:credentials", .summary = "The names in an access annotation, sorted."});
}

}  // namespace

void add_annotation_functions(FunctionLibrary& library) {
  add_annotation_algebra(library);
  add_domain_tests(library);
  add_annotation_accessors(library);
}

}  // namespace xsparql
