#pragma once

#include "runtime/model/byte_set.hpp"

// The sets of bytes that RDF's syntaxes share.
namespace xsparql::rdf {

constexpr ByteSet with_letters(std::string_view others) {
  return ByteSet(others).with_range('a', 'z').with_range('A', 'Z');
}
constexpr ByteSet with_alphanumerics(std::string_view others) {
  return with_letters(others).with_range('0', '9');
}

inline constexpr ByteSet digits = ByteSet("").with_range('0', '9');
inline constexpr ByteSet letters = with_letters("");
inline constexpr ByteSet alphanumerics = with_alphanumerics("");
inline constexpr ByteSet line_ends("\n\r");

}  // namespace xsparql::rdf
