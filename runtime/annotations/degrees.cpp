#include "runtime/annotations/degrees.hpp"

#include <absl/hash/hash.h>

#include <algorithm>

#include "runtime/annotations/form.hpp"
#include "runtime/model/error.hpp"

namespace xsparql::annotations {
namespace {

constexpr const char* fuzzy_hint = "write a degree as a number from 0 to 1, such as 0.9";
constexpr const char* trust_hint =
    "write trust as (0.8, 0.1): the evidence for and against, each from 0 to 1";

Decimal read_degree(const Form& form, const char* hint) {
  const std::optional<std::string> numeral = plain_numeral(form.text);
  const std::optional<Decimal> degree = numeral ? Decimal::parse(*numeral) : std::nullopt;
  if (!degree) throw Error("", "expected a number, but found {}", form.describe()).hint(hint);
  if (degree->sign() < 0 || *degree > Decimal(1)) {
    throw Error("", "the degree {} is outside [0,1]", form.describe()).hint(hint);
  }
  return *degree;
}

class FuzzyDomain final : public DomainOf<Decimal> {
 public:
  FuzzyDomain(std::string name, TNorm norm)
      : DomainOf(std::move(name), Decimal(0), Decimal(1)), norm_(norm) {}

  Item oplus(const Item& a, const Item& b) const override { return is_below(b, a) ? a : b; }
  Item meet(const Item& a, const Item& b) const override { return is_below(a, b) ? a : b; }
  Item otimes(const Item& a, const Item& b) const override {
    // With 0 or 1 as an operand, all t-norms agree.
    if (norm_ == TNorm::minimum || content(a).is_whole() || content(b).is_whole())
      return meet(a, b);
    if (norm_ == TNorm::product) return make(content(a) * content(b));
    const Decimal excess = content(a) + content(b) - Decimal(1);
    return excess.sign() > 0 ? make(excess) : bottom();
  }

  bool is_below(const Item& a, const Item& b) const override { return content(a) <= content(b); }
  std::weak_ordering order(const Item& a, const Item& b) const override {
    return content(a) <=> content(b);
  }
  std::size_t hash(const Item& value) const override {
    return absl::HashOf(content(value).to_double());
  }

  Item read(const Form& form, const Notation& /*notation*/) const override {
    return make(read_degree(form, fuzzy_hint));
  }
  void print(const Item& value, std::string& text) const override {
    content(value).append_to(text);
    if (content(value).is_whole()) text += ".0";
  }

  Item adopt(const Item& foreign) const override {
    return &domain_of(foreign) == &fuzzy_domain(TNorm::minimum) ? make(content(foreign)) : Item();
  }

 private:
  TNorm norm_;
};

class TrustDomain final : public DomainOf<Evidence> {
 public:
  TrustDomain() : DomainOf("trust", {Decimal(0), Decimal(1)}, {Decimal(1), Decimal(0)}) {}

  Item oplus(const Item& a, const Item& b) const override {
    if (is_below(b, a)) return a;
    if (is_below(a, b)) return b;
    return make({std::max(content(a).supporting, content(b).supporting),
                 std::min(content(a).opposing, content(b).opposing)});
  }
  Item otimes(const Item& a, const Item& b) const override {
    if (is_below(a, b)) return a;
    if (is_below(b, a)) return b;
    return make({std::min(content(a).supporting, content(b).supporting),
                 std::max(content(a).opposing, content(b).opposing)});
  }

  bool is_below(const Item& a, const Item& b) const override {
    return content(a).supporting <= content(b).supporting &&
           content(a).opposing >= content(b).opposing;
  }
  std::weak_ordering order(const Item& a, const Item& b) const override {
    const auto by_support = content(a).supporting <=> content(b).supporting;
    return std::is_neq(by_support) ? by_support : content(b).opposing <=> content(a).opposing;
  }

  Item read(const Form& form, const Notation& /*notation*/) const override {
    if (form.kind != Form::Kind::tuple || form.parts.size() != 2) {
      throw Error("", "expected a pair of numbers, but found {}", form.describe()).hint(trust_hint);
    }
    return make({read_degree(form.parts[0], trust_hint), read_degree(form.parts[1], trust_hint)});
  }
  void print(const Item& value, std::string& text) const override {
    text +=
        fmt::format("({}, {})", content(value).supporting.text(), content(value).opposing.text());
  }
};

}  // namespace

const DomainOf<Decimal>& fuzzy_domain(TNorm norm) {
  static const FuzzyDomain minimum("fuzzy", TNorm::minimum);
  static const FuzzyDomain product("fuzzy-product", TNorm::product);
  static const FuzzyDomain lukasiewicz("fuzzy-lukasiewicz", TNorm::lukasiewicz);
  if (norm == TNorm::minimum) return minimum;
  return norm == TNorm::product ? product : lukasiewicz;
}

const DomainOf<Evidence>& trust_domain() {
  static const TrustDomain domain;
  return domain;
}

}  // namespace xsparql::annotations
