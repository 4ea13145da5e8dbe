#include "runtime/execution/run.hpp"

#include <pthread.h>

#include "runtime/execution/content.hpp"
#include "runtime/execution/executable.hpp"

namespace xsparql::execution {
namespace {

// The address below which this thread must make no further call. The rest of its stack is for the
// expressions and built-ins between one call and the next.
const char* find_stack_limit() {
  constexpr std::size_t reserved_share = 8;
  pthread_attr_t attributes;
  void* lowest = nullptr;
  std::size_t size = 0;
  if (pthread_getattr_np(pthread_self(), &attributes) != 0) return nullptr;
  pthread_attr_getstack(&attributes, &lowest, &size);
  pthread_attr_destroy(&attributes);
  return static_cast<const char*>(lowest) + (size / reserved_share);
}

Error missing_value(const ir::Global& global) {
  if (global.name.empty()) {
    return Error("XPDY0002", "there is no context item here")
        .hint("start the path with doc(\"FILE\") or a variable, or pass --context FILE");
  }
  const std::string name = global.name.display();
  return Error("XPDY0002", "the external variable ${} has no value", name)
      .hint(fmt::format("pass {}=VALUE on the command line", name));
}

class ResultReceiver final : public Receiver {
 public:
  explicit ResultReceiver(ResultSink& sink) : sink_(sink), content_(sink) {}

  Flow item(const Item& item) override {
    sink_.item(item);
    return Flow::more;
  }
  Content* content() override { return &content_; }
  QuadSink* quads() override { return sink_.quads(); }

 private:
  ResultSink& sink_;
  Content content_;
};

}  // namespace

Run::Run(const Executable& executable, Context& context, ir::Profile* profile)
    : executable_(executable),
      context_(context),
      profile_(profile),
      globals_(executable.globals.size()),
      memories_(executable.memory_count),
      stack_limit_(find_stack_limit()) {}

bool Run::bind(Name name, Sequence value) {
  bool is_declared = false;
  for (std::size_t i = 0; i < globals_.size(); ++i) {
    const ir::Global& global = executable_.program.globals[i];
    if (!global.is_external || global.name != name) continue;
    globals_[i] = {GlobalValue::State::given, value};
    is_declared = true;
  }
  return is_declared;
}

const Sequence& Run::compute_global(std::size_t index, SourceSpan use) {
  using State = GlobalValue::State;
  const ir::Global& declared = executable_.program.globals[index];
  const Routine& routine = executable_.globals[index];
  GlobalValue& global = globals_[index];
  if (global.state == State::computing) {
    throw Error("XQDY0054", "the value of ${} depends on itself", declared.name.display()).at(use);
  }
  if (global.state == State::unknown && !routine.body) throw missing_value(declared).at(use);
  try {
    if (global.state == State::given && declared.name.empty()) {
      require_type(global.value, declared.type, {.kind = Role::Kind::context_item});
    } else if (global.state == State::given) {
      coerce(global.value, declared.type, {.kind = Role::Kind::variable, .name = declared.name});
    } else {
      global.state = State::computing;
      Slots slots;
      global.value = evaluate_routine(routine, slots, *this);
    }
  } catch (const FatalError&) {
    throw;
  } catch (Error& error) {
    // A global is evaluated on first use, but a `try` around that use must not catch its errors.
    error.locate(declared.span);
    throw FatalError(error);
  }
  global.state = State::known;
  return global.value;
}

void Run::throw_too_deep(SourceSpan span) {
  throw FatalError(
      Error("XPDY0130", "function calls are nested too deeply")
          .at(span)
          .hint("check that the recursion ends; a call in tail position has no limit"));
}

Sequence Run::evaluate() {
  Slots slots;
  return evaluate_routine(executable_.body, slots, *this);
}

void Run::for_each(absl::FunctionRef<void(const Item&)> consume) {
  Slots slots;
  ItemReceiver receiver([&](const Item& item) {
    consume(item);
    return Flow::more;
  });
  push_routine(executable_.body, slots, *this, receiver);
}

void Run::write(ResultSink& sink) {
  Slots slots;
  ResultReceiver receiver(sink);
  located(executable_.program.body.span(),
          [&] { push_routine(executable_.body, slots, *this, receiver); });
}

}  // namespace xsparql::execution
