#pragma once

#include "runtime/functions/binding.hpp"

namespace xsparql {

// An xs:string? for which the empty sequence is the empty string. Unlike a string_view it keeps
// the item, so a function that changes nothing can return its argument without a copy.
class TextArgument {
 public:
  explicit TextArgument(Item item) : item_(item.is_absent() ? Item::string("") : std::move(item)) {}

  std::string_view view() const { return item_.text(); }
  String whole() const { return item_.as_type(Type::string); }
  // The part must lie inside view().
  String part(std::string_view text) const {
    return text.size() == view().size() ? whole() : Item::string(text);
  }

 private:
  Item item_;
};

template <>
struct binding::Convert<TextArgument> {
  static SequenceType type() { return SequenceType::of(Type::string, Occurrence::optional); }
  static TextArgument from(Sequence& value) { return TextArgument(std::move(value).take_first()); }
};

}  // namespace xsparql
