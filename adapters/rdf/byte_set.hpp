#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

namespace xsparql::rdf {

// A table of bytes, for the scans that reading and escaping spend their time in.
class ByteSet {
 public:
  constexpr explicit ByteSet(std::string_view members) {
    for (const char member : members) table_[static_cast<unsigned char>(member)] = 1;
  }

  constexpr ByteSet with_range(unsigned first, unsigned last) const {
    ByteSet wider = *this;
    for (unsigned byte = first; byte <= last; ++byte) wider.table_[byte] = 1;
    return wider;
  }
  constexpr ByteSet with_controls() const { return with_range(0, 0x1F); }

  constexpr bool has(char byte) const { return flag(byte) != 0; }

  // The offset of the first member from `at` on, or the text's size.
  std::size_t find(std::string_view text, std::size_t at = 0) const {
    // Members are rare, so one branch serves eight bytes.
    for (; at + 8 <= text.size(); at += 8) {
      const char* b = text.data() + at;
      if ((flag(b[0]) | flag(b[1]) | flag(b[2]) | flag(b[3]) | flag(b[4]) | flag(b[5]) |
           flag(b[6]) | flag(b[7])) != 0) {
        break;
      }
    }
    while (at < text.size() && !has(text[at])) ++at;
    return at;
  }

  // The offset of the first byte from `at` on that is no member, or the text's size.
  std::size_t skip(std::string_view text, std::size_t at = 0) const {
    while (at < text.size() && has(text[at])) ++at;
    return at;
  }
  bool has_all(std::string_view text) const { return skip(text) == text.size(); }

  // Appends the text, but calls `escape(offset)` in place of appending a member.
  template <class Escape>
  void append_escaping(std::string& out, std::string_view text, Escape escape) const {
    for (std::size_t at = 0;;) {
      const std::size_t member = find(text, at);
      out.append(text.data() + at, member - at);
      if (member == text.size()) return;
      escape(member);
      at = member + 1;
    }
  }

 private:
  constexpr unsigned flag(char byte) const { return table_[static_cast<unsigned char>(byte)]; }

  std::array<std::uint8_t, 256> table_{};
};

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
