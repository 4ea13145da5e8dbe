#include "compiler/analysis/decimal_formats.hpp"

#include <unicode/uchar.h>

#include <array>
#include <set>

#include "compiler/analysis/names.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/utf8.hpp"

namespace xsparql::analysis {
namespace {

constexpr std::array<std::pair<std::string_view, char32_t DecimalFormat::*>, 9> format_signs{{
    {"decimal-separator", &DecimalFormat::decimal_separator},
    {"grouping-separator", &DecimalFormat::grouping_separator},
    {"exponent-separator", &DecimalFormat::exponent_separator},
    {"minus-sign", &DecimalFormat::minus_sign},
    {"percent", &DecimalFormat::percent},
    {"per-mille", &DecimalFormat::per_mille},
    {"zero-digit", &DecimalFormat::zero_digit},
    {"digit", &DecimalFormat::digit},
    {"pattern-separator", &DecimalFormat::pattern_separator},
}};

// A picture must be able to tell its signs apart. The minus sign never appears in one.
void require_distinct_signs(const DecimalFormat& format, SourceSpan span) {
  std::set<char32_t> seen;
  for (char32_t digit = 1; digit < 10; ++digit) seen.insert(format.zero_digit + digit);
  for (const auto& [sign, member] : format_signs) {
    if (sign != "minus-sign" && !seen.insert(format.*member).second) {
      throw Error("XQST0098", "{} is the same character as another sign of the format", sign)
          .at(span);
    }
  }
}

}  // namespace

void set_format_property(DecimalFormat& format, const std::string& name, const std::string& value,
                         SourceSpan span) {
  if (name == "infinity") format.infinity = value;
  if (name == "NaN") format.nan = value;
  for (const auto& [sign, member] : format_signs) {
    if (sign != name) continue;
    const std::u32string characters = utf8::decode(value);
    if (characters.size() != 1 ||
        (name == "zero-digit" && u_charDigitValue(static_cast<UChar32>(characters[0])) != 0)) {
      throw Error("XQST0097", "{} cannot be {}", name, excerpt(value)).at(span);
    }
    format.*member = characters[0];
  }
}

void read_decimal_formats(const ast::Module& module, StaticContext& statics) {
  std::set<std::uint32_t> declared;
  for (const ast::Declaration& declaration : module.declarations) {
    const auto* written = std::get_if<ast::DecimalFormatDeclaration>(&declaration.form);
    if (written == nullptr) continue;
    DecimalFormat format;
    if (written->name) format.name = resolve_name(*written->name, statics);
    if (!declared.insert(format.name.expanded_id()).second) {
      throw Error("XQST0111", "this decimal format is declared twice").at(declaration.span);
    }
    std::set<std::string> properties;
    for (const auto& [name, value] : written->properties) {
      if (!properties.insert(name).second) {
        throw Error("XQST0114", "{} is set twice", name).at(declaration.span);
      }
      set_format_property(format, name, value, declaration.span);
    }
    require_distinct_signs(format, declaration.span);
    std::erase_if(statics.decimal_formats,
                  [&](const auto& other) { return other.name == format.name; });
    statics.decimal_formats.push_back(std::move(format));
  }
}

}  // namespace xsparql::analysis
