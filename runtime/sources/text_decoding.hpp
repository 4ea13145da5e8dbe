#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "runtime/model/error.hpp"
#include "runtime/sources/resources.hpp"

// Turns bytes into valid UTF-8 with no byte-order mark. Line ends stay as they are.
//
// The first of these that is there gives the encoding: a byte-order mark, Decoding::encoding, the
// charset of the input's origin, the zero bytes of UTF-16, and last UTF-8.
namespace xsparql {

class Context;

struct Decoding {
  // What to make of text that declares no encoding and is not UTF-8.
  enum class Fallback : std::uint8_t { error, windows_1252 };

  std::string encoding;
  Fallback fallback = Fallback::error;
  // For the error: how the user can name the right encoding.
  std::string hint = "save the file as UTF-8";
  // If given, it takes the place of the fallback.
  std::string named_fallback;
  // Told if Windows-1252 is guessed.
  std::function<void(const Error&)> warn;
  // For a reader that skips bad records: a byte that is not UTF-8 becomes bad_byte_mark.
  bool marks_bad_bytes = false;
  bool refuses_zero = false;
};

// No valid UTF-8 holds it.
constexpr char bad_byte_mark = '\xFF';
// What is wrong with a record that does. It has no place.
Error bad_byte_error();

// A host names the encoding of the data files that need it in the run's Context::state.
struct FallbackEncoding {
  std::string name;
};
// How a run reads its data files. The context must outlive it.
Decoding data_decoding(Context& context, std::string encoding = {});

// An unknown encoding, or bytes that do not fit it, with their line and column. It has no code.
class EncodingError : public Error {
 public:
  explicit EncodingError(Error error) : Error(std::move(error)) {}
};

bool is_known_encoding(const std::string& name);

// The bytes must outlive the stream. Its origin is theirs, but with no path and charset "utf-8".
std::unique_ptr<Input> decode_text(Input& bytes, Decoding decoding = {});
std::string read_text(Input& bytes, Decoding decoding = {});

// What the XML or text declaration at the start of some bytes gives as the encoding, or "".
std::string_view declared_xml_encoding(std::string_view start);

}  // namespace xsparql
