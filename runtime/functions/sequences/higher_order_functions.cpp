#include <algorithm>

#include "runtime/functions/families.hpp"
#include "runtime/functions/sequences/callback.hpp"

namespace xsparql {
namespace {

using AnyFunction = One<Type::function>;

std::optional<Name> fn_function_name(const AnyFunction& function) {
  if (function.type() != Type::function) return std::nullopt;
  const Name name = function.object<Function>().name();
  return name.empty() ? std::nullopt : std::optional(name);
}

std::int64_t fn_function_arity(const AnyFunction& function) {
  return static_cast<std::int64_t>(signature_of(function).parameters.size());
}

Sequence fn_for_each(const Call& call, const Sequence& items,
                     const Callback<Sequence(Item)>& action) {
  Sequence results;
  for (const Item& item : items) results.append(call_back(call, action, item));
  return results;
}

Sequence fn_filter(const Call& call, const Sequence& items, const Callback<bool(Item)>& test) {
  Sequence kept;
  for (const Item& item : items) {
    if (call_back(call, test, item).first().as_boolean()) kept.push_back(item);
  }
  return kept;
}

Sequence fn_fold_left(const Call& call, const Sequence& items, Sequence result,
                      const Callback<Sequence(Sequence, Item)>& step) {
  for (const Item& item : items) result = call_back(call, step, std::move(result), item);
  return result;
}

Sequence fn_fold_right(const Call& call, const Sequence& items, Sequence result,
                       const Callback<Sequence(Item, Sequence)>& step) {
  for (std::size_t i = items.size(); i-- > 0;) {
    result = call_back(call, step, items[i], std::move(result));
  }
  return result;
}

Sequence fn_for_each_pair(const Call& call, const Sequence& left, const Sequence& right,
                          const Callback<Sequence(Item, Item)>& action) {
  Sequence results;
  for (std::size_t i = 0; i < std::min(left.size(), right.size()); ++i) {
    results.append(call_back(call, action, left[i], right[i]));
  }
  return results;
}

Sequence fn_apply(const Call& call, const AnyFunction& function, const Array& array) {
  std::vector<Sequence> arguments(array.members().begin(), array.members().end());
  const std::size_t arity = signature_of(function).parameters.size();
  if (arguments.size() != arity) {
    throw Error("FOAP0001", "a function of arity {} is applied to an array of size {}", arity,
                arguments.size());
  }
  return call_function(call.context, function, arguments);
}

}  // namespace

void add_higher_order_functions(FunctionLibrary& library) {
  library.add<fn_function_name>({"fn:function-name", "The name of a function, if it has one."});
  library.add<fn_function_arity>({"fn:function-arity", "How many arguments a function takes."});
  library.add<fn_for_each>({"fn:for-each", "The results of calling a function on each item."});
  library.add<fn_filter>({"fn:filter", "The items of which a function is true."});
  library.add<fn_fold_left>(
      {"fn:fold-left", "Combines a starting value with each item, from first to last."});
  library.add<fn_fold_right>(
      {"fn:fold-right", "Combines a starting value with each item, from last to first."});
  library.add<fn_for_each_pair>(
      {"fn:for-each-pair", "Calls a function on the two items at each position of two sequences."});
  library.add<fn_apply>({"fn:apply", "Calls a function with an array's members as arguments."});
}

}  // namespace xsparql
