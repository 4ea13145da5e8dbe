#include "runtime/execution/operators/sort_keys.hpp"

#include "runtime/execution/frame.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/compare.hpp"

namespace xsparql::execution {
namespace {

// The empty sequence lies at one end, and NaN next to it.
int sort_rank(const Item& value) {
  if (value.is_absent()) return 2;
  return is_nan(value) ? 1 : 0;
}

}  // namespace

bool ValueOrder::Survey::fits(const Item& value) const {
  if (!misfit.is_absent() || (is_textual(first.type()) && is_textual(value.type()))) return true;
  return order_values(first, value, nullptr) != std::partial_ordering::unordered;
}

Item ValueOrder::take(const Sequence& value) const {
  return located(key_->value.span(), [&] { return single_value(value, "a sort key"); });
}

Item ValueOrder::read(const Item& value) {
  if (value.is_absent()) return value;
  Item typed = atomize_item(value);
  const auto spelled = [&] { return is_term(value.type()) ? string_item(value) : typed; };
  if (typed_.first.is_absent()) {
    typed_.first = typed;
    spelled_.first = spelled();
    return typed;
  }
  if (!typed_.fits(typed)) typed_.misfit = typed;
  // Any text fits where another does, and an empty one costs nothing.
  if (!spelled_.fits(is_term(value.type()) ? Item::string("") : typed)) spelled_.misfit = spelled();
  return typed;
}

void ValueOrder::settle() const {
  if (typed_.misfit.is_absent() || spelled_.misfit.is_absent()) return;
  throw Error("XPTY0004", "cannot sort {} together with {}", describe(spelled_.first),
              describe(spelled_.misfit))
      .at(key_->value.span());
}

void ValueOrder::finish(Key& key, const Item& value) const {
  if (!typed_.misfit.is_absent() && is_term(value.type())) key = string_item(value);
  if (key_->collation != nullptr && is_textual(key.type())) {
    key = Item::string(key_->collation->key(key.text()));
  }
}

std::weak_ordering ValueOrder::compare_typed(const Key& left, const Key& right) const {
  if (const int x = sort_rank(left), y = sort_rank(right); x != 0 || y != 0) {
    return key_->empty_greatest ? x <=> y : y <=> x;
  }
  const std::partial_ordering order = order_values(left, right, nullptr);
  if (order == 0) return std::weak_ordering::equivalent;
  return order < 0 ? std::weak_ordering::less : std::weak_ordering::greater;
}

}  // namespace xsparql::execution
