#include "runtime/annotations/domain.hpp"

#include <absl/hash/hash.h>

#include "runtime/annotations/registry.hpp"

namespace xsparql::annotations {

Domain::Domain(std::string name)
    : name_(std::move(name)), datatype_(std::string(datatype_namespace) + name_), parts_{this} {}

void Domain::set_bounds(Item bottom, Item top) {
  bottom_ = std::move(bottom);
  top_ = std::move(top);
}

std::size_t Domain::hash(const Item& value) const {
  return absl::HashOf(value.object<Value>().text());
}

std::string Value::text() const {
  std::string text;
  domain_.print(Item::of_object(Type::annotation, *this), text);
  return text;
}

}  // namespace xsparql::annotations
