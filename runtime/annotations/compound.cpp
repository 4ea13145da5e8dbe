#include "runtime/annotations/compound.hpp"

#include <absl/hash/hash.h>

#include <numeric>

#include "runtime/annotations/fold.hpp"
#include "runtime/annotations/form.hpp"
#include "runtime/annotations/ordering.hpp"
#include "runtime/annotations/registry.hpp"
#include "runtime/model/error.hpp"

namespace xsparql::annotations {
namespace {

using Tuples = std::vector<Tuple>;

constexpr std::size_t most_tuples = 1024;
// Bounds the work of one ⊗, whose pairs are many more than the tuples that remain.
constexpr std::size_t most_tuple_pairs = 64 * most_tuples;

FatalError past_compound_limit(std::size_t limit, std::string_view unit) {
  return FatalError(
      Error("", "a compound annotation has grown past the limit of {} {}", limit, unit)
          .hint("one triple has too many different annotations; use fewer or coarser ones, or a "
                "domain with fewer parts"));
}

Tuple top_tuple(std::span<const Domain* const> parts) {
  Tuple tuple;
  for (const Domain* part : parts) tuple.push_back(part->top());
  return tuple;
}

bool is_void(const Tuple& tuple) { return std::any_of(tuple.begin(), tuple.end(), is_bottom); }

bool is_tuple_below(const Tuple& a, const Tuple& b) {
  return std::equal(a.begin(), a.end(), b.begin(), is_below);
}

bool covers(const Tuples& tuples, const Tuple& tuple) {
  return std::any_of(tuples.begin(), tuples.end(),
                     [&](const Tuple& other) { return is_tuple_below(tuple, other); });
}

void add_maximal(Tuples& tuples, Tuple tuple) {
  if (is_void(tuple) || covers(tuples, tuple)) return;
  std::erase_if(tuples, [&](const Tuple& other) { return is_tuple_below(other, tuple); });
  tuples.push_back(std::move(tuple));
  if (tuples.size() > most_tuples) throw past_compound_limit(most_tuples, "tuples");
}

// Lowered to what they share in all other parts, two tuples merge in this one.
Tuple consensus(const Tuple& a, const Tuple& b, std::size_t axis) {
  Tuple merged;
  for (std::size_t i = 0; i < a.size(); ++i) {
    merged.push_back(i == axis ? oplus(a[i], b[i]) : meet(a[i], b[i]));
  }
  return merged;
}

// Consensus in one part is associative, so each tuple need meet the others only once.
Tuples close_along(std::size_t axis, Tuples tuples) {
  // Tuples that follow from others then come after them, and cost nothing.
  std::sort(tuples.begin(), tuples.end(), [axis](const Tuple& a, const Tuple& b) {
    for (std::size_t step = 1; step <= a.size(); ++step) {
      const std::size_t i = (axis + step) % a.size();
      if (const auto by_part = order(a[i], b[i]); std::is_neq(by_part)) return std::is_gt(by_part);
    }
    return false;
  });
  Tuples closed;
  for (const Tuple& tuple : tuples) {
    if (is_void(tuple) || covers(closed, tuple)) continue;
    Tuples derived{tuple};
    for (const Tuple& other : closed) {
      // Where one is below the other in this part, their consensus says nothing new.
      if (is_below(tuple[axis], other[axis]) || is_below(other[axis], tuple[axis])) continue;
      derived.push_back(consensus(tuple, other, axis));
    }
    for (Tuple& next : derived) add_maximal(closed, std::move(next));
  }
  return closed;
}

class CompoundDomain final : public DomainOf<Tuples> {
 public:
  CompoundDomain(std::string name, std::span<const Domain* const> parts)
      : DomainOf(std::move(name), {}, {top_tuple(parts)}), sort_keys_(parts.size()) {
    set_parts({parts.begin(), parts.end()});
    std::iota(sort_keys_.begin(), sort_keys_.end(), 0);
    std::stable_sort(sort_keys_.begin(), sort_keys_.end(),
                     [&](std::size_t a, std::size_t b) { return comes_first(parts[a], parts[b]); });
  }

  // One round over the parts is enough, as their lattices are distributive (Tison's method).
  Item close(Tuples tuples) const {
    std::erase_if(tuples, is_void);
    for (std::size_t axis = 0; axis < parts().size() && tuples.size() > 1; ++axis) {
      tuples = close_along(axis, std::move(tuples));
    }
    return make_sorted(std::move(tuples));
  }

  Item make_sorted(Tuples closed) const {
    std::sort(closed.begin(), closed.end(),
              [this](const Tuple& a, const Tuple& b) { return std::is_lt(order_tuples(a, b)); });
    return make(std::move(closed));
  }

  Item oplus(const Item& a, const Item& b) const override {
    if (is_below(b, a)) return a;
    if (is_below(a, b)) return b;
    Tuples both = content(a);
    both.insert(both.end(), content(b).begin(), content(b).end());
    return close(std::move(both));
  }
  Item otimes(const Item& a, const Item& b) const override {
    return by_component(a, b, annotations::otimes);
  }
  Item meet(const Item& a, const Item& b) const override {
    return by_component(a, b, annotations::meet);
  }

  bool is_below(const Item& a, const Item& b) const override {
    return std::all_of(content(a).begin(), content(a).end(),
                       [&](const Tuple& tuple) { return covers(content(b), tuple); });
  }

  std::weak_ordering order(const Item& a, const Item& b) const override {
    return order_from_the_back(content(a), content(b), [this](const Tuple& x, const Tuple& y) {
      return order_tuples(x, y);
    });
  }

  std::size_t hash(const Item& value) const override {
    std::size_t combined = 0;
    for (const Tuple& tuple : content(value)) {
      for (const Item& part : tuple) combined = absl::HashOf(combined, annotations::hash(part));
    }
    return combined;
  }

  Item read(const Form& form, const Notation& notation) const override {
    if (form.kind != Form::Kind::tuple || form.parts.size() != parts().size()) {
      return read_some_parts(form, notation);
    }
    Tuple tuple;
    for (std::size_t i = 0; i < parts().size(); ++i) {
      tuple.push_back(read_form(form.parts[i], *parts()[i], notation));
    }
    return close({std::move(tuple)});
  }

  void print(const Item& value, std::string& text) const override {
    const Tuples& tuples = content(value);
    if (tuples.size() != 1) text += '{';
    for (const Tuple& tuple : tuples) {
      if (&tuple != tuples.data()) text += ", ";
      for (std::size_t i = 0; i < tuple.size(); ++i) {
        text += i == 0 ? '(' : ',';
        parts()[i]->print(tuple[i], text);
      }
      text += ')';
    }
    if (tuples.size() != 1) text += '}';
  }

 private:
  Item by_component(const Item& a, const Item& b, Fold::Operation operation) const {
    if (is_top(a)) return b;
    if (is_top(b)) return a;
    if (content(a).size() * content(b).size() > most_tuple_pairs) {
      throw past_compound_limit(most_tuple_pairs, "pairs of tuples in one conjunction");
    }
    Tuples products;
    for (const Tuple& x : content(a)) {
      for (const Tuple& y : content(b)) {
        Tuple& product = products.emplace_back(x.size());
        std::transform(x.begin(), x.end(), y.begin(), product.begin(), operation);
      }
    }
    return close(std::move(products));
  }

  std::weak_ordering order_tuples(const Tuple& a, const Tuple& b) const {
    for (const std::size_t i : sort_keys_) {
      if (const auto by_part = parts()[i]->order(a[i], b[i]); std::is_neq(by_part)) return by_part;
    }
    return std::weak_ordering::equivalent;
  }

  // The parts that it leaves out are ⊤.
  Item read_some_parts(const Form& form, const Notation& notation) const {
    const Domain& written = domain_by_shape(form);
    if (!contains(*this, written)) {
      throw Error("", "it is {}, but the domain is {}", written.name(), name())
          .hint(fmt::format("write a tuple ( , ) with {} parts, in the order of the domain's name",
                            parts().size()));
    }
    return widen(read_form(form, written, notation), *this);
  }

  // The parts as comes_first() has them, so that values sort alike in every compound.
  std::vector<std::size_t> sort_keys_;
};

}  // namespace

std::unique_ptr<Domain> make_compound_domain(std::string name,
                                             std::span<const Domain* const> parts) {
  return std::make_unique<CompoundDomain>(std::move(name), parts);
}

std::span<const Tuple> tuples_of(const Item& compound) { return CompoundDomain::content(compound); }

Item compound_of(std::vector<Tuple> tuples, const Domain& domain) {
  return static_cast<const CompoundDomain&>(domain).close(std::move(tuples));
}

Item embed(const Item& annotation, const Domain& domain, std::span<const std::size_t> places) {
  if (is_bottom(annotation)) return domain.bottom();
  Tuples wide;
  const auto add = [&](std::span<const Item> values) {
    Tuple& tuple = wide.emplace_back(top_tuple(domain.parts()));
    for (std::size_t i = 0; i < places.size(); ++i) {
      tuple[places[i]] = widen(values[i], *domain.parts()[places[i]]);
    }
  };
  if (is_compound(domain_of(annotation))) {
    for (const Tuple& tuple : tuples_of(annotation)) add(tuple);
  } else {
    add({&annotation, 1});
  }
  return static_cast<const CompoundDomain&>(domain).make_sorted(std::move(wide));
}

Item component(const Item& annotation, const Domain& domain) {
  const Domain& own = domain_of(annotation);
  if (&own == &domain) return annotation;
  const auto places = places_in(own, domain);
  if (!places || places->size() != 1) return {};
  if (!is_compound(own)) return annotation;
  Fold sum(oplus);
  for (const Tuple& tuple : tuples_of(annotation)) sum.add(tuple[places->front()]);
  return sum.result(own.parts()[places->front()]->bottom());
}

}  // namespace xsparql::annotations
