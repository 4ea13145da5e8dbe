#pragma once

#include <string>
#include <string_view>

#include "runtime/model/flat_array.hpp"

// Xerces speaks UTF-16, and has checked that it is well-formed.
namespace xsparql::xml {

// Converts into a buffer that it reuses.
class Utf8Converter {
 public:
  // The view lasts until the next call. A surrogate pair may be split between two calls.
  std::string_view convert(std::u16string_view text);

 private:
  FlatArray<char> buffer_;
  char32_t lead_surrogate_ = 0;
};

// Null is the empty string.
std::string to_utf8(const char16_t* text);
std::u16string to_utf16(std::string_view text);

}  // namespace xsparql::xml
