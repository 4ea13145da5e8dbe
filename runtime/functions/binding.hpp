#pragma once

#include <optional>
#include <string>
#include <type_traits>
#include <utility>

#include "runtime/functions/library.hpp"
#include "runtime/model/array.hpp"
#include "runtime/model/cast.hpp"
#include "runtime/model/map.hpp"

// Turns a plain C++ function into a built-in. Its types give the XQuery signature:
//
//   bool  double  std::int64_t     xs:boolean, xs:double, xs:integer (saturated)
//   std::string_view  std::string  xs:string; the view is for parameters
//   Name  Node  Map  Array         xs:QName, node(), map(*), array(*)
//   Item  Sequence                 item(), item()*
//   std::optional<T>               T?
//
// and the wrappers below. A first parameter `const Call&` is not part of the signature.
namespace xsparql {

// An item of one type, such as One<Type::date>, or One<Type::map> as a result.
template <Type>
struct One : Item {
  One(Item item) : Item(std::move(item)) {}
};
using Atomic = One<Type::any_atomic>;
using Number = One<Type::numeric>;
using Integer = One<Type::integer>;
using String = One<Type::string>;

// A node of one kind.
template <NodeKind>
struct NodeOf : Item {
  NodeOf(Item item) : Item(std::move(item)) {}
};

// An xs:anyAtomicType that is wanted for its text, so that a term gives its own spelling.
struct Spelled : Item {
  Spelled(Item item) : Item(std::move(item)) {}
};

// A function, such as Callback<bool(Item)>. Call it with call_with().
template <class>
struct Callback : Item {
  Callback(Item item) : Item(std::move(item)) {}
};

// T* and T+.
template <class T, Occurrence = Occurrence::any>
struct Many : Sequence {
  Many(Sequence items = {}) : Sequence(std::move(items)) {}
};
template <class T>
using Some = Many<T, Occurrence::some>;

// A parameter that a call may leave out.
template <class T>
struct Trailing : std::optional<T> {
  using std::optional<T>::optional;
};

// The last parameter, any number of times.
template <class T>
struct Rest : std::span<Sequence> {};

namespace binding {

// How a C++ type stands for a value: type(), from() for parameters, to() for results.
template <class T>
struct Convert;
template <class T>
using ConvertOf = Convert<std::remove_cvref_t<T>>;

template <Type Kind>
struct Single {
  static SequenceType type() { return SequenceType::of(Kind); }
};

template <class T, Type Kind>
struct AsItem : Single<Kind> {
  static T from(Sequence& value) { return std::move(value).take_first(); }
  static Sequence to(T item) { return static_cast<Item&&>(item); }
};

template <>
struct Convert<Item> : AsItem<Item, Type::none> {};
template <Type Kind>
struct Convert<One<Kind>> : AsItem<One<Kind>, Kind> {};
template <>
struct Convert<Spelled> : AsItem<Spelled, Type::any_atomic> {};

template <NodeKind Kind>
struct Convert<NodeOf<Kind>> : AsItem<NodeOf<Kind>, Type::node> {
  static SequenceType type() {
    return {{.type = Type::node, .node = {.kind = Kind}}, Occurrence::one};
  }
};

template <class Result, class... Parameters>
struct Convert<Callback<Result(Parameters...)>>
    : AsItem<Callback<Result(Parameters...)>, Type::function> {
  static SequenceType type() {
    auto signature = std::make_shared<Signature>(
        Signature{{ConvertOf<Parameters>::type()...}, ConvertOf<Result>::type()});
    return {{.type = Type::function, .signature = std::move(signature)}, Occurrence::one};
  }
};

template <>
struct Convert<bool> : Single<Type::boolean> {
  static bool from(const Sequence& value) { return value.first().as_boolean(); }
  static Sequence to(bool value) { return Item::boolean(value); }
};

template <>
struct Convert<double> : Single<Type::xs_double> {
  static double from(const Sequence& value) { return value.first().as_double(); }
  static Sequence to(double value) { return Item::floating(value); }
};

template <>
struct Convert<std::int64_t> : Single<Type::integer> {
  static std::int64_t from(const Sequence& value) { return to_int64_saturated(value.first()); }
  static Sequence to(std::int64_t value) { return Item::integer(value); }
};

template <>
struct Convert<std::string_view> : Single<Type::string> {
  static std::string_view from(const Sequence& value) { return value.first().text(); }
  static Sequence to(std::string_view text) { return Item::string(text); }
};

template <>
struct Convert<std::string> : Single<Type::string> {
  static Sequence to(const std::string& text) { return Item::string(text); }
};

template <>
struct Convert<Name> : Single<Type::qname> {
  static Name from(const Sequence& value) { return qname_of(value.first()); }
  static Sequence to(Name name) { return qname_item(name); }
};

template <>
struct Convert<Node> : Single<Type::node> {
  static Node from(const Sequence& value) { return Node(value.first()); }
  static Sequence to(Node node) { return node.item(); }
};

template <>
struct Convert<Map> : Single<Type::map> {
  static const Map& from(const Sequence& value) { return value.first().object<Map>(); }
};

template <>
struct Convert<Array> : Single<Type::array> {
  static const Array& from(const Sequence& value) { return value.first().object<Array>(); }
};

template <>
struct Convert<Sequence> {
  static SequenceType type() { return {}; }
  static Sequence from(Sequence& value) { return std::move(value); }
  static Sequence to(Sequence value) { return value; }
};

template <class T, Occurrence Count>
struct Convert<Many<T, Count>> : Convert<Sequence> {
  static SequenceType type() { return {Convert<T>::type().item, Count}; }
};

template <class T>
struct Convert<std::optional<T>> {
  static SequenceType type() { return {Convert<T>::type().item, Occurrence::optional}; }
  static std::optional<T> from(Sequence& value) {
    if (value.empty()) return std::nullopt;
    return Convert<T>::from(value);
  }
  static Sequence to(std::optional<T> value) {
    return value ? Convert<T>::to(std::move(*value)) : Sequence();
  }
};

template <class T>
constexpr bool is_spelled =
    std::is_same_v<T, Spelled> || std::is_same_v<T, std::optional<Spelled>> ||
    std::is_same_v<T, Many<Spelled>>;

void add_parameter(Builtin& builtin, SequenceType (*type)(), TermReading reading);

template <class T>
void add_parameter(Builtin& builtin) {
  add_parameter(builtin, &Convert<T>::type,
                is_spelled<T> ? TermReading::spelling : TermReading::value);
}

// How a parameter is declared, and how it takes its argument.
template <class T>
struct Argument {
  static void declare(Builtin& builtin) {
    add_parameter<T>(builtin);
    ++builtin.min_arity;
  }
  static decltype(auto) take(std::span<Sequence> arguments, std::size_t index) {
    return Convert<T>::from(arguments[index]);
  }
};

template <class T>
struct Argument<Trailing<T>> {
  static void declare(Builtin& builtin) { add_parameter<T>(builtin); }
  static Trailing<T> take(std::span<Sequence> arguments, std::size_t index) {
    if (index >= arguments.size()) return {};
    return Trailing<T>(std::in_place, Convert<T>::from(arguments[index]));
  }
};

template <class T>
struct Argument<Rest<T>> {
  static void declare(Builtin& builtin) {
    add_parameter<T>(builtin);
    builtin.variadic = true;
  }
  static Rest<T> take(std::span<Sequence> arguments, std::size_t index) {
    return {arguments.subspan(index)};
  }
};

template <auto Implementation, bool WantsCall, class Result, class... Parameters>
struct Binder {
  template <std::size_t... Index>
  static Sequence invoke([[maybe_unused]] const Call& call,
                         [[maybe_unused]] std::span<Sequence> arguments,
                         std::index_sequence<Index...>) {
    if constexpr (WantsCall) {
      return Convert<Result>::to(
          Implementation(call, Argument<Parameters>::take(arguments, Index)...));
    } else {
      return Convert<Result>::to(Implementation(Argument<Parameters>::take(arguments, Index)...));
    }
  }
  static Sequence body(const Call& call, std::span<Sequence> arguments) {
    return invoke(call, arguments, std::index_sequence_for<Parameters...>());
  }
  static void declare(Builtin& builtin) { (Argument<Parameters>::declare(builtin), ...); }
  static SequenceType result() { return Convert<Result>::type(); }
};

template <auto Implementation, class Result, class... Parameters>
Binder<Implementation, false, Result, std::remove_cvref_t<Parameters>...> binder(
    Result (*)(Parameters...));
template <auto Implementation, class Result, class... Parameters>
Binder<Implementation, true, Result, std::remove_cvref_t<Parameters>...> binder(
    Result (*)(const Call&, Parameters...));

// Out of line, as there are hundreds of callers.
void add_builtin(FunctionLibrary& library, const Declaration& declaration, Builtin::Body body,
                 void (*declare)(Builtin&), SequenceType (*result)());

}  // namespace binding

template <auto Implementation>
void FunctionLibrary::add(Declaration declaration) {
  using Binder = decltype(binding::binder<Implementation>(Implementation));
  binding::add_builtin(*this, declaration, &Binder::body, &Binder::declare, &Binder::result);
}

}  // namespace xsparql
