#pragma once

#include <memory>
#include <string>
#include <vector>

#include "runtime/annotations/annotation.hpp"

namespace xsparql::annotations {

struct Form;

// An idempotent commutative semiring, with its notation. A new one derives from DomainOf.
// Operands are values of this domain, never absent, and any thread may call.
class Domain {
 public:
  Domain(const Domain&) = delete;
  Domain& operator=(const Domain&) = delete;
  virtual ~Domain() = default;

  const std::string& name() const { return name_; }
  // Of its literals.
  const std::string& datatype() const { return datatype_; }
  const Item& bottom() const { return bottom_; }
  const Item& top() const { return top_; }
  // The components of a compound domain. Crisp has none, and any other is its own only part.
  std::span<const Domain* const> parts() const { return parts_; }

  virtual Item oplus(const Item& a, const Item& b) const = 0;
  virtual Item otimes(const Item& a, const Item& b) const = 0;
  // The greatest lower bound, if ⊗ is not idempotent. It must distribute over ⊕.
  virtual Item meet(const Item& a, const Item& b) const { return otimes(a, b); }
  virtual bool is_below(const Item& a, const Item& b) const {
    return std::is_eq(order(oplus(a, b), b));
  }
  // A total order that extends ⪯. Only equal values are equivalent.
  virtual std::weak_ordering order(const Item& a, const Item& b) const = 0;
  // By default, that of its text.
  virtual std::size_t hash(const Item& value) const;

  // One value. Sets, `|`, `&`, `true` and `false` mean the same in every domain and never come
  // here. Throws an Error whose hint says how to write a value.
  virtual Item read(const Form& form, const Notation& notation) const = 0;
  // Appends the canonical form, which parse() must accept.
  virtual void print(const Item& value, std::string& text) const = 0;

  // A value of another domain as one of this, if the two should meet here and not in their
  // compound. Otherwise absent.
  virtual Item adopt(const Item& /*foreign*/) const { return {}; }

 protected:
  explicit Domain(std::string name);
  void set_bounds(Item bottom, Item top);
  void set_parts(std::vector<const Domain*> parts) { parts_ = std::move(parts); }

 private:
  std::string name_;
  std::string datatype_;
  Item bottom_;
  Item top_;
  std::vector<const Domain*> parts_;
};

// The object behind an annotation item.
class Value : public AnnotationValue {
 public:
  explicit Value(const Domain& domain) : domain_(domain) {}

  const Domain& domain() const { return domain_; }
  std::string text() const final;
  std::string_view datatype() const final { return domain_.datatype(); }

 private:
  const Domain& domain_;
};

// A domain whose values are Ts.
template <class T>
class DomainOf : public Domain {
 public:
  Item make(T content) const {
    return Item::of_object(Type::annotation, *new Box(*this, std::move(content)));
  }
  static const T& content(const Item& value) { return value.object<Box>().content; }

 protected:
  DomainOf(std::string name, T bottom, T top) : Domain(std::move(name)) {
    set_bounds(make(std::move(bottom)), make(std::move(top)));
  }

 private:
  struct Box final : Value {
    Box(const Domain& domain, T&& held) : Value(domain), content(std::move(held)) {}
    T content;
  };
};

// Makes a domain known by its name, alone and in compounds, for the rest of the process. Throws if
// the name is taken or is no NCName.
const Domain& register_domain(std::unique_ptr<Domain> domain);

}  // namespace xsparql::annotations
