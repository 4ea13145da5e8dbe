#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "runtime/model/error.hpp"

namespace xsparql {

enum class JsonKind : std::uint8_t { object, array, string, number, boolean, null };

// Takes JSON as events. Views last for the call alone.
class JsonHandler {
 public:
  virtual ~JsonHandler() = default;

  // Of an object or an array.
  virtual void start(JsonKind kind) = 0;
  virtual void end() = 0;
  // Returns whether the member's value is wanted.
  virtual bool key(std::string_view name) = 0;
  // A string is decoded; any other value is as it is spelt.
  virtual void scalar(JsonKind kind, std::string_view text) = 0;
};

struct JsonReading {
  // Whether strings keep escapes for backslashes, controls and what XML cannot hold.
  bool keeps_escapes = false;
  // If not, this replaces each character that XML cannot hold, given its escape. U+FFFD by default.
  std::function<std::string(std::string_view)> fallback;
  // For messages.
  std::string source = "<string>";
};

// Reads UTF-8 by RFC 8259, and throws FOJS0001 with the line and column of a fault. An Error that
// the handler throws from key() gets the key's place.
void parse_json(std::string_view text, JsonHandler& handler, const JsonReading& reading = {});

// Reads the escape whose backslash is at an offset, and moves past it. A pair of surrogates is one
// character. Nothing if it is malformed.
std::optional<char32_t> read_json_escape(std::string_view text, std::size_t& at);

// What to do about a fault at the start of this text, if it is one that people often make, or "".
std::string json_hint(std::string_view rest);

[[noreturn]] void refuse_duplicate_key(std::string_view name);

}  // namespace xsparql
