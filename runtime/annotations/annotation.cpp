#include "runtime/annotations/annotation.hpp"

#include <algorithm>

#include "runtime/annotations/compound.hpp"
#include "runtime/annotations/formula_domains.hpp"
#include "runtime/annotations/registry.hpp"
#include "runtime/model/error.hpp"

namespace xsparql::annotations {
namespace {

// Calls a method of the domain in which two values meet.
template <auto Method>
auto in_common_domain(const Item& a, const Item& b) {
  const Domain& domain = domain_of(a);
  if (&domain == &domain_of(b) && !a.is_absent() && !b.is_absent()) return (domain.*Method)(a, b);
  const Domain& common = *common_domain(&domain, &domain_of(b));
  return (common.*Method)(widen(a, common), widen(b, common));
}

}  // namespace

const Domain& domain_of(const Item& annotation) {
  return annotation.is_absent() ? crisp_domain() : annotation.object<Value>().domain();
}

Item widen(const Item& annotation, const Domain& domain) {
  if (annotation.is_absent()) return domain.top();
  const Domain& own = domain_of(annotation);
  if (&own == &domain) return annotation;
  if (own.parts().empty()) return is_top(annotation) ? domain.top() : domain.bottom();
  const auto places = places_in(domain, own);
  if (!places) {
    throw Error("", "expected a {} annotation, but {} is {}", domain.name(),
                excerpt(annotation.object<Value>().text()), own.name());
  }
  return is_compound(domain) ? embed(annotation, domain, *places) : domain.adopt(annotation);
}

Item oplus(const Item& a, const Item& b) {
  if (a.is_identical(b)) return a;
  return in_common_domain<&Domain::oplus>(a, b);
}

Item otimes(const Item& a, const Item& b) {
  if (a.is_absent()) return b;
  if (b.is_absent()) return a;
  return in_common_domain<&Domain::otimes>(a, b);
}

Item meet(const Item& a, const Item& b) {
  if (a.is_absent()) return b;
  if (b.is_absent()) return a;
  return in_common_domain<&Domain::meet>(a, b);
}

bool is_below(const Item& a, const Item& b) {
  return b.is_absent() || a.is_identical(b) || in_common_domain<&Domain::is_below>(a, b);
}

bool is_top(const Item& annotation) {
  return annotation.is_absent() || equal(annotation, domain_of(annotation).top());
}

bool is_bottom(const Item& annotation) {
  return !annotation.is_absent() && equal(annotation, domain_of(annotation).bottom());
}

bool equal(const Item& a, const Item& b) { return std::is_eq(order(a, b)); }

// ⊤ has one hash, as an absent item equals it in every domain.
std::size_t hash(const Item& annotation) {
  return is_top(annotation) ? 0 : domain_of(annotation).hash(annotation);
}

std::weak_ordering order(const Item& a, const Item& b) {
  if (a.is_identical(b)) return std::weak_ordering::equivalent;
  return in_common_domain<&Domain::order>(a, b);
}

Item visible_part(const Item& annotation, std::span<const std::string> credentials) {
  const auto is_visible = [&](const Item& value) {
    return &domain_of(value) != &access_domain() || grants(value, credentials);
  };
  const Domain& domain = domain_of(annotation);
  if (!is_compound(domain)) return is_visible(annotation) ? annotation : domain.bottom();
  std::vector<Tuple> visible;
  for (const Tuple& tuple : tuples_of(annotation)) {
    if (std::all_of(tuple.begin(), tuple.end(), is_visible)) visible.push_back(tuple);
  }
  if (visible.size() == tuples_of(annotation).size()) return annotation;
  return compound_of(std::move(visible), domain);
}

}  // namespace xsparql::annotations
