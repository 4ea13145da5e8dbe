#pragma once

#include <absl/functional/function_ref.h>

#include <deque>
#include <memory>
#include <span>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "runtime/model/coercion.hpp"

namespace xsparql {

class Context;
struct StaticContext;

// A built-in's optional first parameter.
struct Call {
  Context& context;
  const StaticContext& statics;
};

enum class Effects : std::uint8_t {
  none,   // In one run, equal arguments give the same result. It may still throw.
  fresh,  // Each call counts: it makes nodes or blank nodes, draws a number, or logs.
};

// What stands for the last argument if it is left out.
enum class Focus : std::uint8_t {
  none,
  item,    // `.`, as in name() and lang($l).
  string,  // string(.), as in string-length().
};

struct Declaration {
  // With one of the prefixes fn, math, map, array and xsparql, or one that only the compiler can
  // use: `op` for what syntax lowers to, `sparql` for SPARQL's operators and built-ins.
  std::string_view name;
  // One sentence for the manual. The compiler's own functions need none.
  std::string_view summary;
  Effects effects = Effects::none;
  Focus focus = Focus::none;
};

struct Parameter {
  SequenceType type;
  TermReading reading = TermReading::value;
};

using ItemConsumer = absl::FunctionRef<Flow(const Item&)>;

struct Builtin {
  // The arguments have been converted to the parameters' types, and may be moved from.
  using Body = Sequence (*)(const Call& call, std::span<Sequence> arguments);
  using Stream = Flow (*)(const Call& call, std::span<Sequence> arguments, ItemConsumer consume);

  Declaration declaration;
  Name name;
  std::vector<Parameter> parameters;
  SequenceType result;
  // Without the argument that the focus may stand for, a call has one fewer.
  std::size_t min_arity = 0;
  bool variadic = false;  // The last parameter repeats.
  Body body = nullptr;
  // If set, gives the same items one by one, for a consumer that need not hold them all.
  Stream stream = nullptr;

  bool takes(std::size_t arity) const {
    return arity >= min_arity && (variadic || arity <= parameters.size());
  }
  const Parameter& parameter(std::size_t index) const {
    return parameters[std::min(index, parameters.size() - 1)];
  }
};

// Folds the values of one group.
class Accumulator {
 public:
  virtual ~Accumulator() = default;
  // In SPARQL an empty value is an error, or an unbound variable.
  virtual void add(const Sequence& value) = 0;
  virtual Sequence result() = 0;
};

// Those of all the groups, side by side.
class Accumulators {
 public:
  virtual ~Accumulators() = default;
  virtual void add_group() = 0;
  virtual Accumulator& of(std::size_t group) = 0;
};

struct AggregateFunction {
  std::string_view name;
  // The separator is GROUP_CONCAT's, and outlives the accumulators.
  std::unique_ptr<Accumulators> (*start)(std::string_view separator);
};

class FunctionLibrary {
 public:
  // The C++ types give the signature: see binding.hpp, which defines this.
  template <auto Implementation>
  void add(Declaration declaration);
  void add(Builtin builtin);
  // For the built-ins of this name that have been added.
  void set_stream(std::string_view name, Builtin::Stream stream);
  void add(AggregateFunction aggregate) { aggregates_.push_back(aggregate); }

  // A call with this many arguments may lack the one that the focus stands for.
  const Builtin* find(Name name, std::size_t arity) const;
  // For the compiler's own calls, by a name such as "op:union". It must exist.
  const Builtin& get(std::string_view name, std::size_t arity) const;
  const AggregateFunction* find_aggregate(std::string_view name) const;
  const std::deque<Builtin>& all() const { return builtins_; }

  // From a name with one of the prefixes above.
  static Name qualify(std::string_view name);
  static bool is_internal(Name name);

 private:
  std::deque<Builtin> builtins_;
  std::unordered_multimap<std::uint32_t, Builtin*> by_name_;
  std::deque<AggregateFunction> aggregates_;
};

// Every built-in. Made on first use.
const FunctionLibrary& standard_library();

}  // namespace xsparql
