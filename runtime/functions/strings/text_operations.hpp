#pragma once

#include <cstdint>
#include <string>
#include <string_view>

// The operations on strings that XPath and SPARQL share.
namespace xsparql {

// The positions that fn:substring and fn:subsequence select, counted from 0.
struct PositionRange {
  std::size_t start = 0;
  std::size_t count = 0;
};
// `first` counts from 1. Both numbers are rounded, and the range is cut to lie within `size`.
PositionRange select_positions(double first, double length, std::size_t size);
PositionRange select_positions(double first, std::size_t size);

// fn:substring, which counts code points from 1.
std::string_view substring_of(std::string_view text, double first);
std::string_view substring_of(std::string_view text, double first, double length);

// Unicode's full mappings, which are the same in every language: ß gives SS.
std::string to_upper_case(std::string_view text);
std::string to_lower_case(std::string_view text);

enum class NormalForm : std::uint8_t { nfc, nfd, nfkc, nfkd };
std::string to_normal_form(std::string_view text, NormalForm form);

// Percent-encodes all but letters, digits and `-_.~`.
std::string encode_for_uri(std::string_view text);

// The byte offset of the first occurrence, or npos. It takes linear time on any input.
std::size_t find_text(std::string_view text, std::string_view part);

}  // namespace xsparql
