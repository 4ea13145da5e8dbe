#pragma once

#include <array>
#include <string>

#include "runtime/model/byte_set.hpp"
#include "runtime/model/item.hpp"

namespace xsparql {

// Two constant texts, between which values are put.
class TextFrame {
 public:
  TextFrame(std::string_view before, std::string_view after) : before_(before), after_(after) {}

  // Absent if the value has one of the `special` bytes, or is unusually long.
  Item around(std::string_view value, const ByteSet& special, Type type) const {
    std::array<char, 512> text;
    const std::size_t end = before_.size() + value.size();
    if (end + after_.size() > text.size()) return {};
    before_.copy(text.data(), before_.size());
    if (!special.copy_unless_found(value, text.data() + before_.size())) return {};
    after_.copy(text.data() + end, after_.size());
    return Item::of_text(type, {text.data(), end + after_.size()});
  }

 private:
  std::string before_;
  std::string after_;
};

// All but what RFC 3986 calls unreserved, which no template escapes and any IRI can hold.
inline constexpr ByteSet not_unreserved =
    ByteSet("-._~").with_range('0', '9').with_range('A', 'Z').with_range('a', 'z').complement();

}  // namespace xsparql
