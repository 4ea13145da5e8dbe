#include "runtime/functions/strings/text_operations.hpp"

#include <unicode/bytestream.h>
#include <unicode/casemap.h>
#include <unicode/normalizer2.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>

#include "runtime/model/characters.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/uri.hpp"
#include "runtime/model/utf8.hpp"

namespace xsparql {
namespace {

// As fn:round: a half goes up.
double round_position(double position) {
  const double below = std::floor(position);
  return position - below >= 0.5 ? below + 1 : below;
}

// The positions p with first <= p < end.
PositionRange positions_between(double first, double end, std::size_t size) {
  if (std::isnan(first) || std::isnan(end) || first >= end) return {};
  const auto offset = [&](double position) {
    return static_cast<std::size_t>(std::clamp(position - 1, 0.0, static_cast<double>(size)));
  };
  return {offset(first), offset(end) - offset(first)};
}

// Calls `write(source, sink, status)`, one of ICU's functions from UTF-8 to UTF-8.
template <class Write>
std::string convert_with_icu(std::string_view text, Write write) {
  if (text.size() > std::numeric_limits<std::int32_t>::max()) {
    throw FatalError(Error("XPDY0130", "a string of over 2 GiB cannot be converted"));
  }
  std::string converted;
  icu::StringByteSink<std::string> sink(&converted);
  UErrorCode status = U_ZERO_ERROR;
  write(icu::StringPiece(text.data(), static_cast<std::int32_t>(text.size())), sink, status);
  if (U_FAILURE(status) != 0) {
    throw FatalError(Error("", "a string cannot be converted: {}", u_errorName(status)));
  }
  return converted;
}

const icu::Normalizer2* normalizer_for(NormalForm form, UErrorCode& status) {
  switch (form) {
    case NormalForm::nfc: return icu::Normalizer2::getNFCInstance(status);
    case NormalForm::nfd: return icu::Normalizer2::getNFDInstance(status);
    case NormalForm::nfkc: return icu::Normalizer2::getNFKCInstance(status);
    case NormalForm::nfkd: return icu::Normalizer2::getNFKDInstance(status);
  }
  return nullptr;
}

bool is_unreserved_in_uri(unsigned char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '-' ||
         c == '_' || c == '.' || c == '~';
}

}  // namespace

PositionRange select_positions(double first, double length, std::size_t size) {
  const double start = round_position(first);
  return positions_between(start, start + round_position(length), size);
}

PositionRange select_positions(double first, std::size_t size) {
  return positions_between(round_position(first), std::numeric_limits<double>::infinity(), size);
}

// A text has no more code points than bytes, so neither of these needs to count them all.
std::string_view substring_of(std::string_view text, double first) {
  const PositionRange range = select_positions(first, text.size());
  return range.count == 0 ? "" : text.substr(utf8::offset(text, range.start));
}

std::string_view substring_of(std::string_view text, double first, double length) {
  const PositionRange range = select_positions(first, length, text.size());
  text.remove_prefix(utf8::offset(text, range.start));
  return text.substr(0, utf8::offset(text, range.count));
}

std::string to_upper_case(std::string_view text) {
  if (!utf8::is_ascii(text)) {
    return convert_with_icu(text, [](auto source, icu::ByteSink& sink, UErrorCode& status) {
      icu::CaseMap::utf8ToUpper("", 0, source, sink, nullptr, status);
    });
  }
  std::string upper(text);
  for (char& c : upper) c = c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
  return upper;
}

std::string to_lower_case(std::string_view text) {
  if (utf8::is_ascii(text)) return ascii_lower(text);
  return convert_with_icu(text, [](auto source, icu::ByteSink& sink, UErrorCode& status) {
    icu::CaseMap::utf8ToLower("", 0, source, sink, nullptr, status);
  });
}

std::string to_normal_form(std::string_view text, NormalForm form) {
  if (utf8::is_ascii(text)) return std::string(text);
  return convert_with_icu(text, [&](auto source, icu::ByteSink& sink, UErrorCode& status) {
    const icu::Normalizer2* normalizer = normalizer_for(form, status);
    if (normalizer != nullptr) normalizer->normalizeUTF8(0, source, sink, nullptr, status);
  });
}

std::string encode_for_uri(std::string_view text) {
  return percent_encode(text, is_unreserved_in_uri);
}

std::size_t find_text(std::string_view text, std::string_view part) {
  // string_view::find starts sooner, but may compare the whole part at every offset.
  constexpr std::size_t short_text = 64;
  if (text.size() <= short_text || part.size() <= 1) return text.find(part);
  const void* found = memmem(text.data(), text.size(), part.data(), part.size());
  if (found == nullptr) return std::string_view::npos;
  return static_cast<std::size_t>(static_cast<const char*>(found) - text.data());
}

}  // namespace xsparql
