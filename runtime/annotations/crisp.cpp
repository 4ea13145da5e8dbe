#include "runtime/annotations/form.hpp"
#include "runtime/annotations/registry.hpp"
#include "runtime/model/error.hpp"

namespace xsparql::annotations {
namespace {

// Plain RDF: a triple holds or it does not. Every other domain contains this one.
class CrispDomain final : public DomainOf<bool> {
 public:
  CrispDomain() : DomainOf("crisp", false, true) { set_parts({}); }

  Item oplus(const Item& a, const Item& b) const override { return content(a) ? a : b; }
  Item otimes(const Item& a, const Item& b) const override { return content(a) ? b : a; }
  std::weak_ordering order(const Item& a, const Item& b) const override {
    return content(a) <=> content(b);
  }

  Item read(const Form& /*form*/, const Notation& /*notation*/) const override {
    throw Error("", "triples of the crisp domain have no annotation")
        .hint("leave it out, or name another domain");
  }
  void print(const Item& value, std::string& text) const override {
    if (!content(value)) text += "false";
  }
};

}  // namespace

const Domain& crisp_domain() {
  static const CrispDomain domain;
  return domain;
}

}  // namespace xsparql::annotations
