#include "runtime/sources/text_decoding.hpp"

#include <unicode/ucnv.h>
#include <unicode/ustring.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cstring>

#include "runtime/model/characters.hpp"
#include "runtime/model/utf8.hpp"

namespace xsparql {
namespace {

// Takes a byte-order mark off the input, and returns the encoding that it stands for, or "".
std::string_view take_byte_order_mark(Input& input) {
  using Mark = std::pair<std::string_view, std::string_view>;
  constexpr std::array<Mark, 5> marks{{{"\xEF\xBB\xBF", "UTF-8"},
                                       {{"\xFF\xFE\0\0", 4}, "UTF-32LE"},
                                       {{"\0\0\xFE\xFF", 4}, "UTF-32BE"},
                                       {"\xFF\xFE", "UTF-16LE"},
                                       {"\xFE\xFF", "UTF-16BE"}}};
  std::array<char, 4> taken{};
  for (const auto& [mark, encoding] : marks) {
    if (!input.peek(taken.size()).starts_with(mark)) continue;
    input.read(std::span(taken).first(mark.size()));
    return encoding;
  }
  return "";
}

// Markup, digits and Latin letters leave every other byte of UTF-16 zero.
std::string_view guess_utf16(std::string_view start) {
  std::array<std::size_t, 2> zeros{};
  for (std::size_t at = 0; at < start.size(); ++at) zeros[at % 2] += start[at] == '\0' ? 1 : 0;
  const auto [fewer, more] = std::minmax(zeros[0], zeros[1]);
  if (more <= 2 * fewer || more * 8 < start.size()) return "";
  return zeros[0] > zeros[1] ? "UTF-16BE" : "UTF-16LE";
}

// How many bytes at the end may be the start of a character that the next chunk completes.
std::size_t unfinished_utf8(std::string_view bytes) {
  for (std::size_t back = 1; back <= std::min<std::size_t>(3, bytes.size()); ++back) {
    const auto byte = static_cast<unsigned char>(bytes[bytes.size() - back]);
    if (byte < 0x80) break;
    if (byte >= 0xC0) return back;
  }
  return 0;
}

bool is_all_ascii(std::string_view bytes) {
  std::uint64_t all = 0;
  for (std::uint64_t word = 0; bytes.size() >= sizeof word; bytes.remove_prefix(sizeof word)) {
    std::memcpy(&word, bytes.data(), sizeof word);
    all |= word;
  }
  for (const char byte : bytes) all |= static_cast<unsigned char>(byte);
  return (all & 0x8080808080808080) == 0;
}

// Western words have a few letters outside ASCII. Those of other scripts are made of them.
bool has_foreign_word(std::string_view bytes) {
  constexpr int longest_western_run = 3;
  constexpr unsigned char no_break_space = 0xA0;
  int run = 0;
  for (const unsigned char byte : bytes) {
    run = byte >= 0x80 && byte != no_break_space ? run + 1 : 0;
    if (run > longest_western_run) return true;
  }
  return false;
}

// Text in Windows-1252 has few byte pairs that are UTF-8 by chance; damaged UTF-8 has many.
bool looks_like_windows_1252(std::string_view bytes) {
  if (bytes.find('\0') != std::string_view::npos || has_foreign_word(bytes)) return false;
  std::ptrdiff_t evidence = 0;
  for (std::size_t at = 0; at < bytes.size();) {
    const char32_t c = utf8::next(bytes, at);
    if (c >= 0x80) evidence += c == U'\uFFFD' ? 1 : -1;
  }
  return evidence > 0;
}

Input::Origin decoded_origin(Input::Origin origin) {
  origin.path.clear();
  origin.charset = "utf-8";
  return origin;
}

class DecodedInput final : public Input {
 public:
  DecodedInput(Input& bytes, Decoding decoding)
      : Input(decoded_origin(bytes.origin())), bytes_(bytes), decoding_(std::move(decoding)) {
    const std::string& declared =
        decoding_.encoding.empty() ? bytes.origin().charset : decoding_.encoding;
    if (!declared.empty()) {
      use_encoding(declared);
      decoding_.fallback = Decoding::Fallback::error;
    }
    std::string_view evident = take_byte_order_mark(bytes);
    if (evident.empty() && (declared.empty() || converts(UCNV_UTF16))) {
      constexpr std::size_t sample_size = 256;
      evident = guess_utf16(bytes.peek(sample_size));
    }
    if (!evident.empty()) {
      use_encoding(std::string(evident));
      decoding_.fallback = Decoding::Fallback::error;
    }
  }

 private:
  static constexpr std::size_t chunk_size = std::size_t{64} * 1024;

  bool converts(UConverterType type) const {
    return converter_.isValid() && ucnv_getType(converter_.getAlias()) == type;
  }

  void use_encoding(const std::string& name) {
    encoding_ = name;
    converter_.adoptInstead(nullptr);
    if (equal_ignoring_ascii_case(name, "utf-8")) return;
    // ICU reads other characters as options, or as the path of a table.
    const bool is_name = std::all_of(name.begin(), name.end(), [](unsigned char c) {
      return std::isalnum(c) != 0 || c == '-' || c == '_' || c == '.' || c == ':';
    });
    UErrorCode status = U_ZERO_ERROR;
    if (is_name) converter_.adoptInstead(ucnv_open(name.c_str(), &status));
    if (!converter_.isValid()) {
      throw EncodingError(
          Error("", "the encoding {} is unknown", excerpt(name)).at(Place{origin().name}));
    }
    ucnv_setToUCallBack(converter_.getAlias(), UCNV_TO_U_CALLBACK_STOP, nullptr, nullptr, nullptr,
                        &status);
  }

  std::size_t read_some(std::span<char> buffer) override {
    while (ready_.empty() && !is_finished_) decode_chunk();
    const std::size_t count = ready_.copy(buffer.data(), buffer.size());
    ready_.remove_prefix(count);
    return count;
  }

  void decode_chunk() {
    raw_.erase(0, raw_.size() - held_back_);
    raw_.resize(held_back_ + chunk_size);
    const std::size_t count = bytes_.read(std::span(raw_).subspan(held_back_));
    raw_.resize(held_back_ + count);
    is_finished_ = count < chunk_size;
    if (converter_.isValid()) {
      convert();
    } else {
      check_utf8();
    }
    advance(ready_);
  }

  void check_utf8() {
    held_back_ = is_finished_ ? 0 : unfinished_utf8(raw_);
    ready_ = std::string_view(raw_).substr(0, raw_.size() - held_back_);
    const bool may_fall_back = decoding_.fallback == Decoding::Fallback::windows_1252;
    const std::size_t invalid = utf8::first_invalid(ready_);
    if (invalid == std::string_view::npos) {
      // What has been given out as UTF-8 cannot be taken back.
      if (may_fall_back && !is_all_ascii(ready_)) {
        decoding_.fallback = Decoding::Fallback::error;
      }
    } else if (may_fall_back && looks_like_windows_1252(ready_)) {
      use_encoding("windows-1252");
      convert();
    } else {
      refuse(ready_.substr(0, invalid), ready_[invalid]);
    }
  }

  void convert() {
    held_back_ = 0;
    // No converter makes more than four UTF-16 units of a byte, and a unit is at most three bytes.
    units_.resize(4 * raw_.size() + 16);
    const char* source = raw_.data();
    char16_t* target = units_.data();
    UErrorCode status = U_ZERO_ERROR;
    ucnv_toUnicode(converter_.getAlias(), &target, target + units_.size(), &source,
                   source + raw_.size(), nullptr, static_cast<UBool>(is_finished_), &status);
    const auto unit_count = static_cast<std::int32_t>(target - units_.data());
    converted_.resize(3 * static_cast<std::size_t>(unit_count));
    std::int32_t size = 0;
    UErrorCode utf8_status = U_ZERO_ERROR;
    u_strToUTF8(converted_.data(), static_cast<std::int32_t>(converted_.size()), &size,
                units_.data(), unit_count, &utf8_status);
    ready_ = {converted_.data(), static_cast<std::size_t>(size)};
    if (U_FAILURE(status) != 0 || U_FAILURE(utf8_status) != 0) refuse(ready_, refused_byte());
  }

  char refused_byte() const {
    std::array<char, 32> bytes{};
    auto size = static_cast<std::int8_t>(bytes.size());
    UErrorCode status = U_ZERO_ERROR;
    ucnv_getInvalidChars(converter_.getAlias(), bytes.data(), &size, &status);
    return bytes[0];
  }

  void advance(std::string_view text) {
    std::size_t line_start = 0;
    for (std::size_t at = 0; (at = text.find('\n', at)) != std::string_view::npos;) {
      line_start = ++at;
      ++line_;
      column_ = 1;
    }
    column_ += utf8::count(text.substr(line_start));
  }

  [[noreturn]] void refuse(std::string_view text_before, char byte) {
    advance(text_before);
    throw EncodingError(Error("", "the text is not {}: the byte 0x{:02X} cannot stand here",
                              encoding_, static_cast<unsigned char>(byte))
                            .at(Place{origin().name, line_, column_})
                            .hint(decoding_.hint));
  }

  Input& bytes_;
  Decoding decoding_;
  std::string encoding_ = "UTF-8";
  icu::LocalUConverterPointer converter_;  // Null for UTF-8.
  std::string raw_;
  std::size_t held_back_ = 0;  // Bytes at the end of `raw_` that wait for the next chunk.
  std::u16string units_;
  std::string converted_;
  std::string_view ready_;
  bool is_finished_ = false;
  std::uint64_t line_ = 1;
  std::uint64_t column_ = 1;
};

}  // namespace

std::unique_ptr<Input> decode_text(Input& bytes, Decoding decoding) {
  return std::make_unique<DecodedInput>(bytes, std::move(decoding));
}

std::string read_text(Input& bytes, Decoding decoding) {
  return DecodedInput(bytes, std::move(decoding)).read_all();
}

std::string_view declared_xml_encoding(std::string_view start) {
  constexpr std::string_view opening = "<?xml";
  if (!start.starts_with(opening) || start.size() == opening.size() ||
      !is_xml_space(static_cast<unsigned char>(start[opening.size()]))) {
    return "";
  }
  const std::string_view declaration = start.substr(0, start.find('>'));
  const std::size_t open = declaration.find_first_of("\"'", declaration.find("encoding"));
  if (open == std::string_view::npos) return "";
  const std::string_view rest = declaration.substr(open + 1);
  return rest.substr(0, rest.find(declaration[open]));
}

}  // namespace xsparql
