#pragma once

#include <absl/functional/function_ref.h>

#include "runtime/execution/evaluator.hpp"
#include "runtime/ir/profile.hpp"
#include "runtime/model/xml_handler.hpp"

namespace xsparql::execution {

struct Executable;

// Takes a program's result.
class ResultSink : public ItemSink {
 public:
  // Where the statements of a graph go, or null if it is wanted as an item.
  virtual QuadSink* quads() = 0;
};

// One execution of a program, on the thread that made it.
class Run {
 public:
  Run(const Executable& executable, Context& context, ir::Profile* profile = nullptr);

  // Gives an external variable its value. The empty name is the context item.
  // Returns false if the program declares no such variable.
  bool bind(Name name, Sequence value);
  Sequence evaluate();
  void for_each(absl::FunctionRef<void(const Item&)> consume);
  // Does not finish() the sink.
  void write(ResultSink& sink);

  const Executable& executable() const { return executable_; }
  Context& context() const { return context_; }
  ir::Profile* profile() const { return profile_; }
  void count_request(const ir::Operator& op) const {
    if (profile_ != nullptr) ++(*profile_)[&op].requests;
  }

  const Sequence& global(std::size_t index, SourceSpan use) {
    const GlobalValue& global = globals_[index];
    return global.state == GlobalValue::State::known ? global.value : compute_global(index, use);
  }

  // What one node remembers during this run.
  template <class T>
  T& memory(std::size_t index) {
    if (!memories_[index]) memories_[index] = std::make_shared<T>();
    return *static_cast<T*>(memories_[index].get());
  }

  void check_stack(SourceSpan span) const {
    if (static_cast<const char*>(__builtin_frame_address(0)) < stack_limit_) throw_too_deep(span);
  }

 private:
  struct GlobalValue {
    enum class State : std::uint8_t { unknown, given, computing, known };
    State state = State::unknown;
    Sequence value;
  };

  const Sequence& compute_global(std::size_t index, SourceSpan use);
  [[noreturn]] static void throw_too_deep(SourceSpan span);

  const Executable& executable_;
  Context& context_;
  ir::Profile* profile_;
  std::vector<GlobalValue> globals_;
  std::vector<std::shared_ptr<void>> memories_;
  const char* stack_limit_;
};

}  // namespace xsparql::execution
