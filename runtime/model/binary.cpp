#include "runtime/model/binary.hpp"

#include <array>
#include <charconv>
#include <cstdint>

#include "runtime/model/characters.hpp"

namespace xsparql {
namespace {

constexpr std::string_view base64_alphabet =
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
constexpr std::uint8_t not_base64 = 64;

constexpr auto base64_values = [] {
  std::array<std::uint8_t, 256> values{};
  values.fill(not_base64);
  std::uint8_t value = 0;
  for (const char c : base64_alphabet) values[static_cast<unsigned char>(c)] = value++;
  return values;
}();

}  // namespace

std::optional<std::string> decode_hex_binary(std::string_view text) {
  if (text.size() % 2 != 0) return std::nullopt;
  std::string bytes;
  bytes.reserve(text.size() / 2);
  for (; !text.empty(); text.remove_prefix(2)) {
    unsigned char byte = 0;
    const char* const end = text.data() + 2;
    if (std::from_chars(text.data(), end, byte, 16).ptr != end) return std::nullopt;
    bytes += static_cast<char>(byte);
  }
  return bytes;
}

std::optional<std::string> decode_base64_binary(std::string_view text) {
  std::string bytes;
  unsigned pending = 0;
  unsigned pending_bits = 0;
  std::size_t padding = 0;
  for (const char c : text) {
    if (is_xml_space(c)) continue;
    if (c == '=') {
      ++padding;
      continue;
    }
    const std::uint8_t value = base64_values[static_cast<unsigned char>(c)];
    if (value == not_base64 || padding != 0) return std::nullopt;
    pending = (pending << 6U) | value;
    pending_bits += 6;
    if (pending_bits < 8) continue;
    pending_bits -= 8;
    bytes += static_cast<char>(pending >> pending_bits);
    pending &= (1U << pending_bits) - 1;
  }
  // Each `=` stands for two bits left over, which must be zero.
  if (pending != 0 || padding > 2 || pending_bits != 2 * padding) return std::nullopt;
  return bytes;
}

void append_hex_binary(std::string& text, std::string_view bytes) {
  constexpr std::string_view digits = "0123456789ABCDEF";
  for (const char byte : bytes) {
    text += digits[static_cast<unsigned char>(byte) / 16];
    text += digits[static_cast<unsigned char>(byte) % 16];
  }
}

void append_base64_binary(std::string& text, std::string_view bytes) {
  for (std::size_t at = 0; at < bytes.size(); at += 3) {
    const std::string_view group = bytes.substr(at, 3);
    unsigned bits = 0;
    for (std::size_t i = 0; i < 3; ++i) {
      bits = (bits << 8U) | (i < group.size() ? static_cast<unsigned char>(group[i]) : 0U);
    }
    for (std::size_t i = 0; i < 4; ++i) {
      text += i <= group.size() ? base64_alphabet[(bits >> (18 - 6 * i)) % 64] : '=';
    }
  }
}

}  // namespace xsparql
