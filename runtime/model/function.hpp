#pragma once

#include <array>
#include <span>

#include "runtime/model/sequence_type.hpp"

namespace xsparql {

class Context;

// A function as a value.
class Function : public Object {
 public:
  // Empty if it is anonymous.
  virtual Name name() const = 0;
  virtual const Signature& signature() const = 0;
  // The arguments match the signature, and may be moved from.
  virtual Sequence invoke(Context& context, std::span<Sequence> arguments) const = 0;

  Item item() const { return Item::of_object(Type::function, *this); }
};

// These take a function, a map or an array.
const Signature& signature_of(const Item& callable);
// Checks the number of arguments, and converts each to its parameter's type.
Sequence call_function(Context& context, const Item& callable, std::span<Sequence> arguments);

template <class... Arguments>
Sequence call_with(Context& context, const Item& callable, Arguments&&... arguments) {
  std::array<Sequence, sizeof...(Arguments)> values{
      Sequence(std::forward<Arguments>(arguments))...};
  return call_function(context, callable, values);
}

// The callable under another signature of the same arity, which each call checks.
Item adapt_function(Item callable, std::shared_ptr<const Signature> signature);

// Fixes the arguments that are given. The others are the new function's parameters.
Item apply_partially(Item callable, std::vector<std::optional<Sequence>> arguments);

}  // namespace xsparql
