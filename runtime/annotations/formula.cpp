#include "runtime/annotations/formula.hpp"

#include <absl/hash/hash.h>

#include <span>

#include "runtime/annotations/ordering.hpp"
#include "runtime/model/error.hpp"

namespace xsparql::annotations {
namespace {

using Clause = Formula::Clause;

// How many names a formula may have when it is written out as alternatives.
constexpr std::size_t largest_formula = 10'000;
// Bounds the work of one conjunction, before its result is made minimal.
constexpr std::size_t largest_expansion = 50 * largest_formula;

FatalError formula_too_large() {
  return FatalError(
      Error("", "a provenance or access formula has grown past the limit of {} names",
            largest_formula)
          .hint(
              "a triple follows from too many combinations of sources; use fewer or coarser ones"));
}

bool is_name_before(const Item& a, const Item& b) { return a.text() < b.text(); }

std::weak_ordering order_clauses(const Clause& a, const Clause& b) {
  if (a.size() != b.size()) return b.size() <=> a.size();
  return std::lexicographical_compare_three_way(
      a.begin(), a.end(), b.begin(), b.end(),
      [](const Item& x, const Item& y) { return x.text() <=> y.text(); });
}

bool is_clause_before(const Clause& a, const Clause& b) { return std::is_lt(order_clauses(a, b)); }

bool absorbs(const Clause& shorter, const Clause& longer) {
  return std::includes(longer.begin(), longer.end(), shorter.begin(), shorter.end(),
                       is_name_before);
}

void tidy_clause(Clause& clause) {
  std::sort(clause.begin(), clause.end(), is_name_before);
  const auto same = [](const Item& a, const Item& b) { return a.text() == b.text(); };
  clause.erase(std::unique(clause.begin(), clause.end(), same), clause.end());
}

std::size_t count_names(std::span<const Clause> clauses) {
  std::size_t count = 0;
  for (const Clause& clause : clauses) count += clause.size();
  return count;
}

}  // namespace

Formula::Formula(std::vector<Clause> clauses) {
  for (Clause& clause : clauses) tidy_clause(clause);
  std::sort(clauses.rbegin(), clauses.rend(), is_clause_before);
  // The shortest now come first, and only a shorter clause or a twin can absorb another.
  std::ptrdiff_t shorter = 0;
  std::size_t names = 0;
  for (Clause& clause : clauses) {
    if (!clauses_.empty() && absorbs(clauses_.back(), clause)) continue;
    if (!clauses_.empty() && clauses_.back().size() < clause.size()) shorter = std::ssize(clauses_);
    const auto absorbs_it = [&](const Clause& kept) { return absorbs(kept, clause); };
    if (std::any_of(clauses_.begin(), clauses_.begin() + shorter, absorbs_it)) continue;
    names += clause.size();
    if (names > largest_formula) throw formula_too_large();
    clauses_.push_back(std::move(clause));
  }
  std::reverse(clauses_.begin(), clauses_.end());
}

bool Formula::follows_from(const Clause& clause) const {
  for (auto own = clauses_.rbegin(); own != clauses_.rend() && own->size() < clause.size(); ++own) {
    if (absorbs(*own, clause)) return true;
  }
  return std::binary_search(clauses_.begin(), clauses_.end(), clause, is_clause_before);
}

bool Formula::implies(const Formula& other) const {
  return std::all_of(clauses_.begin(), clauses_.end(),
                     [&](const Clause& clause) { return other.follows_from(clause); });
}

std::weak_ordering Formula::order(const Formula& other) const {
  return order_from_the_back(clauses_, other.clauses_, order_clauses);
}

std::size_t Formula::hash() const {
  std::size_t combined = 0;
  for (const Clause& clause : clauses_) {
    for (const Item& name : clause) combined = absl::HashOf(combined, clause.size(), name.text());
  }
  return combined;
}

Formula operator|(const Formula& a, const Formula& b) {
  std::vector<Clause> both = a.clauses_;
  both.insert(both.end(), b.clauses_.begin(), b.clauses_.end());
  return Formula(std::move(both));
}

Formula operator&(const Formula& a, const Formula& b) {
  // A clause that satisfies the other formula absorbs all of its own products.
  std::vector<Clause> result;
  std::vector<Clause> left;
  std::vector<Clause> right;
  for (const Clause& x : a.clauses_) (b.follows_from(x) ? result : left).push_back(x);
  for (const Clause& y : b.clauses_) (a.follows_from(y) ? result : right).push_back(y);
  if (count_names(left) * right.size() + count_names(right) * left.size() > largest_expansion) {
    throw formula_too_large();
  }
  for (const Clause& x : left) {
    for (const Clause& y : right) {
      Clause& product = result.emplace_back(x);
      product.insert(product.end(), y.begin(), y.end());
    }
  }
  return Formula(std::move(result));
}

}  // namespace xsparql::annotations
