#include "runtime/annotations/registry.hpp"

#include <absl/container/flat_hash_map.h>

#include <algorithm>
#include <array>
#include <mutex>

#include "runtime/annotations/compound.hpp"
#include "runtime/annotations/degrees.hpp"
#include "runtime/annotations/formula_domains.hpp"
#include "runtime/annotations/temporal.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/error.hpp"

namespace xsparql::annotations {
namespace {

constexpr std::size_t most_parts = 8;
constexpr std::size_t no_place = most_parts;

// In the order of comes_first().
std::span<const Domain* const> built_in_domains() {
  static const std::array<const Domain*, 8> domains{&crisp_domain(),
                                                    &provenance_domain(),
                                                    &access_domain(),
                                                    &temporal_domain(),
                                                    &fuzzy_domain(TNorm::minimum),
                                                    &fuzzy_domain(TNorm::product),
                                                    &fuzzy_domain(TNorm::lukasiewicz),
                                                    &trust_domain()};
  return domains;
}

class DomainRegistry {
 public:
  DomainRegistry() {
    for (const Domain* domain : built_in_domains()) by_name_.emplace(domain->name(), domain);
  }

  const Domain* find(std::string_view name) {
    const std::lock_guard lock(mutex_);
    const auto found = by_name_.find(name);
    return found == by_name_.end() ? nullptr : found->second;
  }

  // Returns the one that has the name, which may be an earlier one.
  const Domain& add(std::unique_ptr<Domain> domain) {
    const std::lock_guard lock(mutex_);
    const auto [entry, is_new] = by_name_.emplace(domain->name(), domain.get());
    if (is_new) owned_.push_back(std::move(domain));
    return *entry->second;
  }

  std::vector<std::string> simple_names() {
    const std::lock_guard lock(mutex_);
    std::vector<std::string> names;
    for (const auto& [name, domain] : by_name_) {
      if (!is_compound(*domain)) names.emplace_back(name);
    }
    std::sort(names.begin(), names.end());
    return names;
  }

 private:
  std::mutex mutex_;
  absl::flat_hash_map<std::string_view, const Domain*, absl::Hash<std::string_view>,
                      std::equal_to<>>
      by_name_;
  std::vector<std::unique_ptr<Domain>> owned_;
};

DomainRegistry& domain_registry() {
  static DomainRegistry registry;
  return registry;
}

std::vector<std::string_view> part_names(std::string_view name) {
  std::vector<std::string_view> names;
  for (std::size_t star = 0; star != std::string_view::npos; name.remove_prefix(star + 1)) {
    star = name.find('*');
    names.push_back(trim_space(name.substr(0, star)));
  }
  return names;
}

bool adopts(const Domain& domain, const Domain& other) {
  return !domain.adopt(other.top()).is_absent();
}

// Pairs each inner part with an outer part of its own, or with no_place. A domain may be a part
// twice, as in valid time and recorded time; then the first goes with the first.
template <class Fits>
std::vector<std::size_t> pair_parts(const Domain& outer, const Domain& inner, Fits fits) {
  std::vector<std::size_t> places(inner.parts().size(), no_place);
  const auto pair_if = [&](auto accepts) {
    for (std::size_t i = 0; i < places.size(); ++i) {
      for (std::size_t place = 0; place < outer.parts().size() && places[i] == no_place; ++place) {
        const bool is_free = std::find(places.begin(), places.end(), place) == places.end();
        if (is_free && accepts(*outer.parts()[place], *inner.parts()[i])) places[i] = place;
      }
    }
  };
  pair_if([](const Domain& a, const Domain& b) { return &a == &b; });
  pair_if(fits);
  return places;
}

const Domain& united_domain(const Domain& a, const Domain& b) {
  const std::vector<std::size_t> places = pair_parts(
      a, b, [](const Domain& x, const Domain& y) { return adopts(x, y) || adopts(y, x); });
  std::vector<const Domain*> parts(a.parts().begin(), a.parts().end());
  for (std::size_t i = 0; i < places.size(); ++i) {
    const Domain* part = b.parts()[i];
    if (places[i] == no_place) {
      parts.push_back(part);
    } else if (adopts(*part, *parts[places[i]])) {
      parts[places[i]] = part;
    }
  }
  std::sort(parts.begin(), parts.end(), comes_first);
  return compound_domain(parts);
}

}  // namespace

const Domain& register_domain(std::unique_ptr<Domain> domain) {
  const std::string name = domain->name();
  if (!is_ncname(name)) {
    throw Error("", "{} cannot be the name of an annotation domain", excerpt(name))
        .hint("use letters, digits and hyphens");
  }
  if (domain_registry().find(name) != nullptr) {
    throw Error("", "there is already an annotation domain named {}", name);
  }
  return domain_registry().add(std::move(domain));
}

const Domain& compound_domain(std::span<const Domain* const> parts) {
  if (parts.size() > most_parts) {
    throw Error("", "a compound annotation has at most {} parts", most_parts);
  }
  std::string name;
  for (const Domain* part : parts) name += (name.empty() ? "" : "*") + part->name();
  if (const Domain* known = domain_registry().find(name)) return *known;
  return domain_registry().add(make_compound_domain(std::move(name), parts));
}

bool comes_first(const Domain* a, const Domain* b) {
  const auto domains = built_in_domains();
  const auto rank_a = std::find(domains.begin(), domains.end(), a);
  const auto rank_b = std::find(domains.begin(), domains.end(), b);
  return rank_a == rank_b ? a->name() < b->name() : rank_a < rank_b;
}

std::optional<std::vector<std::size_t>> places_in(const Domain& outer, const Domain& inner) {
  std::vector<std::size_t> places = pair_parts(outer, inner, adopts);
  if (std::find(places.begin(), places.end(), no_place) != places.end()) return std::nullopt;
  return places;
}

const Domain* find_domain(std::string_view name) {
  if (const Domain* known = domain_registry().find(name)) return known;
  std::vector<const Domain*> parts;
  for (const std::string_view part_name : part_names(name)) {
    const Domain* part = domain_registry().find(part_name);
    if (part == nullptr || parts.size() == most_parts) return nullptr;
    parts.insert(parts.end(), part->parts().begin(), part->parts().end());
  }
  if (parts.empty()) return &crisp_domain();
  return parts.size() == 1 ? parts.front() : &compound_domain(parts);
}

const Domain& named_domain(std::string_view name) {
  if (const Domain* domain = find_domain(name)) return *domain;
  const std::vector<std::string> names = domain_registry().simple_names();
  std::string hint = suggest(name, names);
  if (hint.empty()) {
    hint = "the domains are ";
    for (const std::string& known : names) hint += known + ", ";
    hint += fmt::format("and compounds of up to {}, such as provenance*temporal", most_parts);
  }
  throw Error("", "unknown annotation domain {}", excerpt(name)).hint(hint);
}

std::string_view domain_name(const Domain& domain) { return domain.name(); }

const Domain* domain_of_datatype(std::string_view datatype) {
  if (!datatype.starts_with(datatype_namespace)) return nullptr;
  return find_domain(datatype.substr(datatype_namespace.size()));
}

const Domain* common_domain(const Domain* a, const Domain* b) {
  if (a == b || b == nullptr) return a;
  if (a == nullptr) return b;
  const bool a_suffices = contains(*a, *b);
  if (a_suffices != contains(*b, *a)) return a_suffices ? a : b;
  return &united_domain(*a, *b);
}

}  // namespace xsparql::annotations
