#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

// Reads the spellings that XSD and the databases have for values, and writes the canonical ones.
// A function that appends and returns false has appended nothing.
namespace xsparql::sql {

std::optional<std::int64_t> parse_int64(std::string_view text);
// Also takes INF, Infinity and NaN. What is out of range becomes infinite, or zero.
std::optional<double> parse_double(std::string_view text);
// 1 and 0, and true, false, t and f in any case.
std::optional<bool> parse_boolean(std::string_view text);

void append_int64(std::string& out, std::int64_t value);
// "+07.50" gives 7.5, and "42.0" gives 42. The text may have no exponent.
bool append_decimal(std::string& out, std::string_view text);
// The shortest decimal that reads back as this finite value.
void append_decimal(std::string& out, double value);
// 80.25 gives 8.025E1.
void append_double(std::string& out, double value);
// As printf's %g writes it.
void append_rounded(std::string& out, double value, int significant_digits);

// In lower case. The text must have the usual four hyphens.
bool append_uuid(std::string& out, std::string_view text);
// In upper case.
void append_hex(std::string& out, std::string_view bytes);
bool append_bytes_of_hex(std::string& out, std::string_view hex);

// For names and messages: each byte that is not UTF-8 becomes a question mark.
std::string as_valid_utf8(std::string_view bytes);

}  // namespace xsparql::sql
