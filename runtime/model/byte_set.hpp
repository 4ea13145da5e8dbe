#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

namespace xsparql {

// A set of bytes, for the scans that reading and escaping spend their time in. It searches with the
// widest vector instructions that the processor has.
class ByteSet {
 public:
  enum class Width : std::uint8_t { byte, ssse3, avx512 };
  static Width widest();
  static constexpr std::size_t block_size = 64;

  constexpr explicit ByteSet(std::string_view members) {
    for (const char member : members) add(static_cast<unsigned char>(member));
  }

  constexpr ByteSet with_range(unsigned first, unsigned last) const {
    ByteSet wider = *this;
    for (unsigned byte = first; byte <= last; ++byte) wider.add(byte);
    return wider;
  }
  constexpr ByteSet with_controls() const { return with_range(0, 0x1F); }
  constexpr ByteSet complement() const {
    ByteSet others("");
    for (unsigned byte = 0; byte < table_.size(); ++byte) {
      if (!table_[byte]) others.add(byte);
    }
    return others;
  }

  constexpr bool has(char byte) const { return table_[static_cast<unsigned char>(byte)]; }

  // The offset of the first member from `at` on, or the text's size.
  std::size_t find(std::string_view text, std::size_t at = 0) const;
  // The same, with a given width up to widest().
  std::size_t find(std::string_view text, std::size_t at, Width width) const;
  // A bit for each byte of the first block that is a member, for a text that has many.
  std::uint64_t find_in_block(std::string_view text, Width width = widest()) const;
  bool has_any(std::string_view text) const { return find(text) != text.size(); }
  // Copies the text and returns true, or meets a member and leaves the copy unfinished.
  bool copy_unless_found(std::string_view text, char* out) const;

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
  friend struct ByteSearch;

  constexpr void add(unsigned byte) {
    table_[byte] = true;
    columns_[byte / 128][byte % 16] |= static_cast<std::uint8_t>(1U << (byte / 16 % 8));
  }

  // The set as a bitmap that a byte shuffle can read. The top bit of a byte picks the half, its low
  // four bits the column, and the other three the bit.
  std::array<std::array<std::uint8_t, 16>, 2> columns_{};
  std::array<bool, 256> table_{};
};

}  // namespace xsparql
