#include "runtime/model/function.hpp"

#include "runtime/model/array.hpp"
#include "runtime/model/cast.hpp"
#include "runtime/model/coercion.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/map.hpp"

namespace xsparql {
namespace {

Name name_of(const Item& callable) {
  return callable.type() == Type::function ? callable.object<Function>().name() : Name();
}

void check_arity(const Item& callable, std::size_t given) {
  const std::size_t arity = signature_of(callable).parameters.size();
  if (given == arity) return;
  const Name name = name_of(callable);
  throw Error("XPTY0004", "{} takes {} argument{}, but is given {}",
              name.empty() ? "the function" : name.display(), arity, arity == 1 ? "" : "s", given);
}

void coerce_argument(const Item& callable, std::size_t index, Sequence& argument) {
  coerce(argument, signature_of(callable).parameters[index],
         {.kind = Role::Kind::argument, .name = name_of(callable), .position = index + 1});
}

class AdaptedFunction final : public Function {
 public:
  AdaptedFunction(Item callable, std::shared_ptr<const Signature> signature)
      : callable_(std::move(callable)), signature_(std::move(signature)) {}

  Name name() const override { return name_of(callable_); }
  const Signature& signature() const override { return *signature_; }
  Sequence invoke(Context& context, std::span<Sequence> arguments) const override {
    Sequence result = call_function(context, callable_, arguments);
    coerce(result, signature_->result, {.kind = Role::Kind::result, .name = name()});
    return result;
  }

 private:
  Item callable_;
  std::shared_ptr<const Signature> signature_;
};

class PartialFunction final : public Function {
 public:
  PartialFunction(Item callable, std::vector<std::optional<Sequence>> fixed)
      : callable_(std::move(callable)), fixed_(std::move(fixed)) {
    const Signature& whole = signature_of(callable_);
    signature_.result = whole.result;
    for (std::size_t i = 0; i < fixed_.size(); ++i) {
      if (std::optional<Sequence>& argument = fixed_[i]) {
        coerce_argument(callable_, i, *argument);
      } else {
        signature_.parameters.push_back(whole.parameters[i]);
      }
    }
  }

  Name name() const override { return {}; }
  const Signature& signature() const override { return signature_; }
  Sequence invoke(Context& context, std::span<Sequence> arguments) const override {
    std::vector<Sequence> all;
    all.reserve(fixed_.size());
    auto next = arguments.begin();
    for (const std::optional<Sequence>& fixed : fixed_) all.push_back(fixed ? *fixed : *next++);
    return call_function(context, callable_, all);
  }

 private:
  Item callable_;
  std::vector<std::optional<Sequence>> fixed_;
  Signature signature_;
};

}  // namespace

const Signature& signature_of(const Item& callable) {
  static const Signature of_map{{SequenceType::of(Type::any_atomic)}, {}};
  static const Signature of_array{{SequenceType::of(Type::integer)}, {}};
  if (callable.type() == Type::function) return callable.object<Function>().signature();
  return callable.type() == Type::map ? of_map : of_array;
}

Sequence call_function(Context& context, const Item& callable, std::span<Sequence> arguments) {
  check_arity(callable, arguments.size());
  for (std::size_t i = 0; i < arguments.size(); ++i) coerce_argument(callable, i, arguments[i]);
  if (callable.type() == Type::function) {
    return callable.object<Function>().invoke(context, arguments);
  }
  const Item& key = arguments[0].first();
  if (callable.type() == Type::array) return callable.object<Array>().at(to_int64_saturated(key));
  const Sequence* value = callable.object<Map>().find(key);
  return value == nullptr ? Sequence() : *value;
}

Item adapt_function(Item callable, std::shared_ptr<const Signature> signature) {
  return make<AdaptedFunction>(std::move(callable), std::move(signature))->item();
}

Item apply_partially(Item callable, std::vector<std::optional<Sequence>> arguments) {
  check_arity(callable, arguments.size());
  return make<PartialFunction>(std::move(callable), std::move(arguments))->item();
}

}  // namespace xsparql
