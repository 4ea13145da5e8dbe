#include "runtime/sources/text_decoding.hpp"

#include <unicode/ucnv.h>
#include <unicode/ustring.h>

#include <algorithm>
#include <array>
#include <cctype>

#include "runtime/model/characters.hpp"
#include "runtime/model/utf8.hpp"
#include "runtime/sources/context.hpp"
#include "runtime/sources/encoding_signs.hpp"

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

// How many bytes at the end may be the start of a character that the next chunk completes.
std::size_t unfinished_utf8(std::string_view bytes) {
  for (std::size_t back = 1; back <= std::min<std::size_t>(3, bytes.size()); ++back) {
    const auto byte = static_cast<unsigned char>(bytes[bytes.size() - back]);
    if (byte < 0x80) break;
    if (byte >= 0xC0) return back;
  }
  return 0;
}

// Null if the encoding is unknown.
UConverter* open_converter(const std::string& name) {
  // ICU reads other characters as options, or as the path of a table.
  const bool is_name = std::all_of(name.begin(), name.end(), [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '-' || c == '_' || c == '.' || c == ':';
  });
  UErrorCode status = U_ZERO_ERROR;
  return is_name && !name.empty() ? ucnv_open(name.c_str(), &status) : nullptr;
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
    if (!declared.empty()) use_encoding(declared);
    std::string_view evident = take_byte_order_mark(bytes);
    if (evident.empty() && (declared.empty() || converts(UCNV_UTF16))) {
      constexpr std::size_t sample_size = 256;
      evident = guess_utf16(bytes.peek(sample_size));
    }
    if (!evident.empty()) use_encoding(std::string(evident));
  }

 private:
  static constexpr std::size_t chunk_size = std::size_t{64} * 1024;

  // Of the encoding. It is open while the text declares none and has been all ASCII.
  enum class Certainty : std::uint8_t { open, guessed, settled };
  struct Position {
    std::uint64_t line = 1;
    std::uint64_t column = 1;
  };

  bool converts(UConverterType type) const {
    return converter_.isValid() && ucnv_getType(converter_.getAlias()) == type;
  }

  void use_encoding(const std::string& name) {
    certainty_ = Certainty::settled;
    encoding_ = name;
    converter_.adoptInstead(open_converter(name));
    if (converts(UCNV_UTF8)) return converter_.adoptInstead(nullptr);
    if (!converter_.isValid()) {
      throw EncodingError(
          Error("", "the encoding {} is unknown", excerpt(name)).at(Place{origin().name}));
    }
    UErrorCode status = U_ZERO_ERROR;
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
    if (certainty_ == Certainty::guessed) check_guess();
    if (doubts_latin1_ && decoding_.warn && converts(UCNV_LATIN_1)) check_latin1();
    converter_.isValid() ? convert() : check_utf8();
    if (const std::size_t zero = decoding_.refuses_zero ? ready_.find('\0') : ready_.npos;
        zero != ready_.npos) {
      throw EncodingError(Error("", "the character U+0000 cannot stand here")
                              .at(place_after(ready_.substr(0, zero))));
    }
    advance(position_, ready_);
  }

  void check_utf8() {
    held_back_ = is_finished_ ? 0 : unfinished_utf8(raw_);
    ready_ = std::string_view(raw_).substr(0, raw_.size() - held_back_);
    const std::size_t invalid = utf8::first_invalid(ready_);
    if (invalid == std::string_view::npos) {
      // What has been given out as UTF-8 cannot be taken back.
      if (certainty_ == Certainty::open && !utf8::is_ascii(ready_)) certainty_ = Certainty::settled;
    } else if (certainty_ == Certainty::open && fall_back(ready_.substr(0, invalid))) {
      convert();
    } else if (decoding_.marks_bad_bytes) {
      mark_bad_bytes(invalid);
    } else {
      refuse(ready_.substr(0, invalid), ready_[invalid]);
    }
  }

  // Returns whether there is another encoding to go on with.
  bool fall_back(std::string_view text_before) {
    if (!decoding_.named_fallback.empty()) {
      use_encoding(decoding_.named_fallback);
      return converter_.isValid();
    }
    if (decoding_.fallback == Decoding::Fallback::error || !looks_like_windows_1252(ready_))
      return false;
    use_encoding("Windows-1252");
    certainty_ = Certainty::guessed;
    if (decoding_.warn) {
      decoding_.warn(Error("", "the text is not UTF-8, and is taken for Windows-1252")
                         .at(place_after(text_before))
                         .hint(decoding_.hint));
    }
    return true;
  }

  // One stray byte must not turn all the UTF-8 that follows it into nonsense.
  void check_guess() const {
    const std::string_view chunk = raw_;
    if (utf8::is_ascii(chunk) || !looks_like_utf8(chunk)) return;
    const auto* first =
        std::find_if(chunk.begin(), chunk.end(), [](unsigned char byte) { return byte >= 0x80; });
    throw EncodingError(Error("", "the text was taken for Windows-1252, but goes on as UTF-8")
                            .at(place_after({chunk.begin(), first}))
                            .hint(decoding_.hint));
  }

  // Every byte is valid ISO-8859-1, so a wrong declaration of it would never fail.
  void check_latin1() {
    const std::string_view chunk = raw_;
    if (utf8::is_ascii(chunk)) return;
    const std::string_view whole =
        chunk.substr(0, chunk.size() - (is_finished_ ? 0 : unfinished_utf8(chunk)));
    const bool is_utf8 = !std::exchange(has_left_ascii_, true) && !utf8::is_ascii(whole) &&
                         utf8::first_invalid(whole) == std::string_view::npos;
    const auto* sign = std::find_if(chunk.begin(), chunk.end(), [&](unsigned char byte) {
      return byte >= 0x80 && (is_utf8 || byte < 0xA0);
    });
    if (sign == chunk.end()) return;
    doubts_latin1_ = false;
    // Each byte is one character, whichever it is.
    std::string before(chunk.begin(), sign);
    std::replace_if(before.begin(), before.end(), [](char byte) { return byte != '\n'; }, ' ');
    const std::string_view likely = is_utf8 ? "UTF-8" : "windows-1252";
    decoding_.warn(Error("", "the text is read as {}, but looks like {}", encoding_, likely)
                       .at(place_after(before))
                       .hint(fmt::format("if it is, name {} as its encoding", likely)));
  }

  void mark_bad_bytes(std::size_t at) {
    while (true) {
      raw_[at++] = bad_byte_mark;
      const std::size_t gap = utf8::first_invalid(ready_.substr(at));
      if (gap == std::string_view::npos) return;
      at += gap;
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

  static void advance(Position& position, std::string_view text) {
    std::size_t line_start = 0;
    for (std::size_t at = 0; (at = text.find('\n', at)) != std::string_view::npos;) {
      line_start = ++at;
      position = {position.line + 1, 1};
    }
    position.column += utf8::count(text.substr(line_start));
  }

  Place place_after(std::string_view text) const {
    Position position = position_;
    advance(position, text);
    return {origin().name, position.line, position.column};
  }

  [[noreturn]] void refuse(std::string_view text_before, char byte) const {
    throw EncodingError(Error("", "the text is not {}: the byte 0x{:02X} cannot stand here",
                              encoding_, static_cast<unsigned char>(byte))
                            .at(place_after(text_before))
                            .hint(decoding_.hint));
  }

  Input& bytes_;
  Decoding decoding_;
  std::string encoding_ = "UTF-8";
  Certainty certainty_ = Certainty::open;
  bool doubts_latin1_ = true;  // Until it has warned.
  bool has_left_ascii_ = false;
  icu::LocalUConverterPointer converter_;  // Null for UTF-8.
  std::string raw_;
  std::size_t held_back_ = 0;  // Bytes at the end of `raw_` that wait for the next chunk.
  std::u16string units_;
  std::string converted_;
  std::string_view ready_;
  bool is_finished_ = false;
  Position position_;
};

}  // namespace

Error bad_byte_error() {
  return Error("", "this record has a byte that is not UTF-8")
      .hint("if the whole file is in another encoding, --encoding names it");
}

Decoding data_decoding(Context& context, std::string encoding) {
  return {.encoding = std::move(encoding),
          .fallback = Decoding::Fallback::windows_1252,
          .hint =
              "--encoding names the encoding of data that is not UTF-8, such as windows-1252, "
              "windows-1251 or shift_jis",
          .named_fallback = context.state<FallbackEncoding>().name,
          .warn = [&context](const Error& guess) { context.warn(guess); }};
}

bool is_known_encoding(const std::string& name) {
  return icu::LocalUConverterPointer(open_converter(name)).isValid() != 0;
}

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
