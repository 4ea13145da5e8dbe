#include <functional>

#include "runtime/execution/builder.hpp"
#include "runtime/execution/run.hpp"
#include "runtime/functions/signature.hpp"
#include "runtime/functions/syntax/casting.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/cast.hpp"
#include "runtime/model/function.hpp"
#include "runtime/model/vocabulary.hpp"

// fn:function-lookup, the one place where a function is found by name during a run.
namespace xsparql::execution {
namespace {

class NativeFunction final : public Function {
 public:
  using Body = std::function<Sequence(Context&, std::span<Sequence>)>;

  NativeFunction(Name name, Signature signature, Body body)
      : name_(name), signature_(std::move(signature)), body_(std::move(body)) {}

  Name name() const override { return name_; }
  const Signature& signature() const override { return signature_; }
  Sequence invoke(Context& context, std::span<Sequence> arguments) const override {
    return body_(context, arguments);
  }

 private:
  Name name_;
  Signature signature_;
  Body body_;
};

// Finds functions as they are at one call of fn:function-lookup.
class FunctionFinder {
 public:
  FunctionFinder(const ir::FindFunction& site, std::vector<Sequence> focus, Run& run)
      : site_(&site), focus_(std::move(focus)), run_(&run) {}

  Item find(const Sequence& name_value, const Sequence& arity_value) const {
    constexpr std::int64_t largest_arity = 1'000'000;
    const Name name = qname_of(name_value.first());
    const std::int64_t arity = to_int64_saturated(arity_value.first());
    if (arity < 0 || FunctionLibrary::is_internal(name)) return {};
    if (arity > largest_arity) throw Error("FOAR0002", "the arity {} is too large", arity);
    return find(name, static_cast<std::size_t>(arity));
  }

 private:
  enum FocusPart : std::uint8_t { focus_item, focus_position, focus_size };

  Item find(Name name, std::size_t arity) const {
    for (const std::size_t index : site_->visible_functions) {
      const Routine& routine = run_->executable().functions[index];
      if (routine.name == name && routine.signature->parameters.size() == arity) {
        return function_item(routine, {}, *run_);
      }
    }
    if (name.uri() == vocabulary::xs) return arity == 1 ? constructor(name) : Item();
    if (name.uri() == vocabulary::fn) {
      if (name.local() == "position" && arity == 0) return focus_function(name, focus_position);
      if (name.local() == "last" && arity == 0) return focus_function(name, focus_size);
      if (name.local() == "function-lookup" && arity == 2) return lookup_function(name);
    }
    const Builtin* builtin = standard_library().find(name, arity);
    return builtin == nullptr ? Item() : builtin_function(*builtin, arity);
  }

  const Sequence& focus(FocusPart part) const {
    if (focus_[part].empty()) throw Error("XPDY0002", "there is no context item here");
    return focus_[part];
  }

  static Item native(Name name, Signature signature, NativeFunction::Body body) {
    return make<NativeFunction>(name, std::move(signature), std::move(body))->item();
  }

  Item focus_function(Name name, FocusPart part) const {
    return native(name, {{}, SequenceType::of(Type::integer)},
                  [*this, part](Context&, std::span<Sequence>) { return focus(part); });
  }

  Item lookup_function(Name name) const {
    return native(name,
                  {{SequenceType::of(Type::qname), SequenceType::of(Type::integer)},
                   SequenceType::of(Type::function, Occurrence::optional)},
                  [*this](Context&, std::span<Sequence> arguments) -> Sequence {
                    return find(arguments[0], arguments[1]);
                  });
  }

  Item constructor(Name name) const {
    const std::optional<CastTarget> target = find_cast_target(name.local());
    if (!target) return {};
    return native(name, target->constructor_signature(),
                  [target, site = site_](Context&, std::span<Sequence> arguments) -> Sequence {
                    const Item& value = arguments[0].first();
                    if (value.is_absent()) return {};
                    if (target->is_list) return cast_to_list(value, target->type);
                    return cast_item(value, target->type, site->statics->namespaces);
                  });
  }

  Item builtin_function(const Builtin& builtin, std::size_t arity) const {
    return native(builtin.name, signature_of(builtin, arity),
                  [*this, &builtin](Context& context, std::span<Sequence> given) {
                    std::vector<Sequence> arguments(given.begin(), given.end());
                    if (!builtin.takes(given.size())) {
                      arguments.push_back(focus_argument(builtin, given.size()));
                    }
                    return builtin.body({context, *site_->statics}, arguments);
                  });
  }

  Sequence focus_argument(const Builtin& builtin, std::size_t index) const {
    Sequence value = focus(focus_item);
    if (builtin.declaration.focus == Focus::string) value = string_item(value.first());
    coerce(value, builtin.parameter(index).type, {.kind = Role::Kind::context_item});
    return value;
  }

  const ir::FindFunction* site_;
  std::vector<Sequence> focus_;
  Run* run_;
};

class FunctionLookup final : public Evaluator {
 public:
  FunctionLookup(const ir::FindFunction& site, Builder& builder)
      : site_(site),
        name_(builder.build(site.name)),
        arity_(builder.build(site.arity)),
        focus_(builder.build(site.focus)) {}

  Sequence evaluate(Frame& frame) const override {
    // A missing focus is an error only for a function that needs it.
    std::vector<Sequence> focus(focus_.size());
    attempt([&] {
      for (std::size_t i = 0; i < focus.size(); ++i) focus[i] = focus_[i]->evaluate(frame);
    });
    const FunctionFinder finder(site_, std::move(focus), frame.run);
    const Sequence name = name_->evaluate(frame);
    const Sequence arity = arity_->evaluate(frame);
    return located(span(), [&] { return finder.find(name, arity); });
  }

 private:
  const ir::FindFunction& site_;
  EvaluatorPtr name_;
  EvaluatorPtr arity_;
  Evaluators focus_;
};

}  // namespace

EvaluatorPtr build_node(const ir::FindFunction& find, Builder& builder) {
  return std::make_unique<FunctionLookup>(find, builder);
}

}  // namespace xsparql::execution
