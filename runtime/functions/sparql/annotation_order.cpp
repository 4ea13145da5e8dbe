#include "runtime/functions/sparql/annotation_order.hpp"

#include <absl/container/flat_hash_map.h>

#include <array>
#include <tuple>

#include "runtime/annotations/domain.hpp"
#include "runtime/functions/sparql/faults.hpp"
#include "runtime/functions/static_context.hpp"

namespace xsparql::sparql {
namespace {

using annotations::Domain;

// Null unless it is an annotation operand.
const Domain* own_domain(const Operand& operand) {
  if (operand.is_annotation()) return &annotations::domain_of(operand.item());
  if (!operand.is_literal() || operand.type() != Type::none || operand.is_tagged()) return nullptr;
  return annotations::domain_of_datatype(operand.datatype());
}

// Tries in turn the ways in which a term may spell a value of a domain.
class AnnotationReader {
 public:
  AnnotationReader(const Call& call, const Operand& operand) : call_(call), operand_(operand) {}

  // Absent if there is none.
  Item read(const Domain& domain) {
    const auto parts = domain.parts();
    const auto reads_in_part = [&](const Domain* part) { return reads_in(*part); };
    if (!reads_in(domain) &&
        (parts.size() < 2 || std::none_of(parts.begin(), parts.end(), reads_in_part))) {
      if (first_fault_) warn_of_fault(call_.context, *first_fault_);
    }
    return annotation_;
  }

 private:
  // In full, as "[2008,2012]"; as one part, as 0.9; or as a list's only part, as 2009.
  bool reads_in(const Domain& domain) {
    const annotations::Notation notation{&domain, &call_.statics.rdf_prefixes,
                                         call_.statics.rdf_base, call_.context.now()};
    const auto in_full = [&] { return annotations::parse(operand_.text(), notation); };
    if (own_domain(operand_) != nullptr) return succeeds(in_full);
    const auto between = [&](std::string_view before, std::string_view after) {
      const std::array pieces{before, after};
      return succeeds([&] { return annotations::parse(pieces, {&operand_.item(), 1}, notation); });
    };
    const bool may_be_whole = operand_.is_string() && !operand_.text().empty();
    return (may_be_whole && succeeds(in_full)) || between("", "") || between("[", "]");
  }

  bool succeeds(absl::FunctionRef<Item()> parse) {
    std::optional<Error> fault = fault_in([&] { annotation_ = parse(); });
    if (!fault) return true;
    if (!first_fault_) first_fault_ = std::move(fault);
    return false;
  }

  const Call& call_;
  const Operand& operand_;
  Item annotation_;
  std::optional<Error> first_fault_;
};

// What terms have been read as, failures included. Most are the constants of a filter.
class AnnotationReadings {
 public:
  Item read(const Call& call, const Operand& operand, const Domain& domain) {
    if (operand.is_annotation()) return operand.item();
    if (!operand.is_literal() && !operand.is_iri()) return {};
    const Scope scope{&call.statics, &domain};
    if (scope == last_scope_ && operand.item().is_identical(last_operand_)) return last_reading_;

    if (readings_.size() == capacity) readings_.clear();
    const auto [entry, is_new] = readings_.try_emplace(
        Key{scope, operand.kind(), operand.type(), std::string(operand.spelling().text())});
    if (is_new) entry->second = AnnotationReader(call, operand).read(domain);
    last_scope_ = scope;
    last_operand_ = operand.item();
    return last_reading_ = entry->second;
  }

 private:
  static constexpr std::size_t capacity = 4096;
  using Scope = std::pair<const StaticContext*, const Domain*>;
  using Key = std::tuple<Scope, TermKind, Type, std::string>;

  absl::flat_hash_map<Key, Item> readings_;
  Scope last_scope_;
  Item last_operand_;
  Item last_reading_;
};

bool annotations_relate(const Item& a, Comparator comparator, const Item& b) {
  using annotations::equal;
  using annotations::is_below;
  switch (comparator) {
    case Comparator::equal: return equal(a, b);
    case Comparator::not_equal: return !equal(a, b);
    case Comparator::less: return is_below(a, b) && !equal(a, b);
    case Comparator::less_equal: return is_below(a, b);
    case Comparator::greater: return is_below(b, a) && !equal(a, b);
    case Comparator::greater_equal: return is_below(b, a);
  }
  return false;
}

}  // namespace

bool is_annotation_operand(const Operand& operand) { return own_domain(operand) != nullptr; }

Verdict compare_annotations(const Call& call, const Operand& left, Comparator comparator,
                            const Operand& right) {
  const Domain* left_domain = own_domain(left);
  const Domain* right_domain = own_domain(right);
  if (left_domain == nullptr) left_domain = right_domain;
  if (right_domain == nullptr) right_domain = left_domain;
  if (left_domain == nullptr) return std::nullopt;

  auto& readings = call.context.state<AnnotationReadings>();
  const Item a = readings.read(call, left, *left_domain);
  const Item b = readings.read(call, right, *right_domain);
  if (a.is_absent() || b.is_absent()) return std::nullopt;
  Verdict verdict;
  // Times of different kinds, such as years and dates, have no order.
  if (const auto fault = fault_in([&] { verdict = annotations_relate(a, comparator, b); })) {
    warn_of_fault(call.context, *fault);
  }
  return verdict;
}

}  // namespace xsparql::sparql
