#pragma once

#include <memory>
#include <optional>

#include "runtime/functions/library.hpp"
#include "runtime/model/term.hpp"

// Templates and term maps call a few built-ins for every row, with constants for all arguments but
// one. A shortcut does once the work that depends on the constants, and answers the usual case.
namespace xsparql {

// A value that is either another's, and so is read with no count of references, or the user's own.
class Lent {
 public:
  // `make` is called only if there is no lender.
  template <class Make>
  Lent(const Sequence* lender, Make make)
      : own_(lender == nullptr ? make() : Sequence()), value_(lender == nullptr ? &own_ : lender) {}
  Lent(const Lent&) = delete;
  Lent& operator=(const Lent&) = delete;

  const Sequence& operator*() const { return *value_; }
  const Sequence* operator->() const { return value_; }
  // Ends its use.
  Sequence take() { return value_ == &own_ ? std::move(own_) : Sequence(*value_); }

 private:
  Sequence own_;
  const Sequence* value_;
};

class Shortcut {
 public:
  // Calls the built-in itself.
  using LongWay = absl::FunctionRef<Sequence()>;

  virtual ~Shortcut() = default;
  // Gives what the built-in would. It raises no error of its own.
  virtual Sequence apply(Lent& argument, LongWay long_way) const = 0;
};
using ShortcutPtr = std::unique_ptr<const Shortcut>;

// The arguments of a call. The one that is not constant is null.
using KnownArguments = std::span<const Sequence* const>;

// Null if there is none for this call.
ShortcutPtr find_shortcut(const Builtin& function, KnownArguments arguments);

template <class Apply>
ShortcutPtr make_shortcut(Apply apply) {
  struct Made final : Shortcut {
    explicit Made(Apply given) : function(std::move(given)) {}
    Sequence apply(Lent& argument, LongWay long_way) const override {
      return function(argument, long_way);
    }
    Apply function;
  };
  return std::make_unique<Made>(std::move(apply));
}

// Whether item.text() is its string value, as with strings and nearly all terms.
inline bool holds_text(const Item& item) {
  return is_textual(item.type()) || (is_term(item.type()) && !item.has_object());
}
inline bool is_one_text(const Sequence& value) {
  return value.is_single() && holds_text(value.first());
}

// Each stands beside its built-in.
ShortcutPtr shortcut_to_field(KnownArguments arguments);
ShortcutPtr shortcut_to_lookup(KnownArguments arguments);
ShortcutPtr shortcut_to_iri_in(KnownArguments arguments);
ShortcutPtr shortcut_to_typed_literal(KnownArguments arguments);
ShortcutPtr shortcut_to_template(KnownArguments arguments);
ShortcutPtr shortcut_to_safe_template(KnownArguments arguments);
ShortcutPtr shortcut_to_mapped_iris(KnownArguments arguments);
ShortcutPtr shortcut_to_mapped_literals(KnownArguments arguments);

}  // namespace xsparql
