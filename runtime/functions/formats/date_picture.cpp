#include "runtime/functions/formats/date_picture.hpp"

#include "runtime/model/characters.hpp"
#include "runtime/model/digits.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/utf8.hpp"

namespace xsparql {
namespace {

bool is_component_among(char component, std::string_view components) {
  return components.find(component) != std::string_view::npos;
}

std::u32string_view default_presentation(char component) {
  if (is_component_among(component, "FPCE")) return U"n";
  if (is_component_among(component, "Zz")) return U"01:01";
  return is_component_among(component, "ms") ? U"01" : U"1";
}

std::optional<LetterCase> name_case_of(std::u32string_view token) {
  if (token == U"n") return LetterCase::lower;
  if (token == U"N") return LetterCase::upper;
  if (token == U"Nn") return LetterCase::title;
  return std::nullopt;
}

class DateMarkerReader {
 public:
  // What stands between the brackets.
  explicit DateMarkerReader(std::string_view written) : written_(written) {}

  DateMarker read() {
    std::string text(written_);
    std::erase_if(text, is_xml_space);
    if (text.empty() || !is_component_among(text[0], "YMDdFWwHhPmsfZzCE")) {
      fail("start with Y, M, D, d, F, W or w for the date, H, h, P, m, s or f for the time, or Z");
    }
    marker_.component = text[0];
    const std::string_view modifiers = std::string_view(text).substr(1);
    const std::size_t comma = modifiers.rfind(',');
    const bool has_width = comma != std::string_view::npos;
    if (has_width) read_width(modifiers.substr(comma + 1));
    read_presentation(modifiers.substr(0, comma));
    if (marker_.form == DateMarker::Form::number &&
        marker_.numbering.style == Numbering::Style::digits) {
      fit_digits_to_width(has_width);
    }
    return std::move(marker_);
  }

 private:
  [[noreturn]] void fail(const char* hint) const {
    throw Error("FOFD1340", "{} is not valid in a date picture",
                excerpt(fmt::format("[{}]", written_)))
        .hint(hint);
  }

  // Nothing for `*`.
  std::optional<std::size_t> read_bound(DigitScanner& scanner) const {
    constexpr std::int64_t widest = 1'000'000;
    if (scanner.accept('*')) return std::nullopt;
    const std::int64_t width = digits_value(scanner.digits()).value_or(0);
    if (width < 1 || width > widest) fail("a width is * or a number from 1 to 1000000");
    return static_cast<std::size_t>(width);
  }

  void read_width(std::string_view text) {
    DigitScanner scanner(text);
    marker_.min_width = read_bound(scanner).value_or(0);
    if (scanner.accept('-')) marker_.max_width = read_bound(scanner);
    if (!scanner.at_end() || (marker_.max_width && *marker_.max_width < marker_.min_width)) {
      fail("after the comma write the least width, or the least and the greatest, as in ,2-4");
    }
  }

  void read_presentation(std::string_view text) {
    // A lone `a` is the alphabet.
    const bool has_second = !text.empty() && text != "a" && is_component_among(text.back(), "atco");
    const std::u32string token = utf8::decode(text.substr(0, text.size() - (has_second ? 1 : 0)));
    present_as(default_presentation(marker_.component));
    present_as(token);
    marker_.numbering.is_ordinal = has_second && text.back() == 'o';
    marker_.shows_utc_as_z = has_second && text.back() == 't';
  }

  // A token that does not suit the component changes nothing.
  void present_as(std::u32string_view token) {
    const char component = marker_.component;
    const bool is_zone = is_component_among(component, "Zz");
    if (const auto name_case = name_case_of(token)) {
      if (!is_zone && !is_component_among(component, "MFPCE")) return;
      marker_.form = DateMarker::Form::name;
      marker_.name_case = *name_case;
    } else if (is_zone && token == U"Z") {
      marker_.form = DateMarker::Form::military_zone;
    } else if (DigitPattern::is_meant(token)) {
      number_as({.digits = read_digits(token)});
    } else if (const auto numbering = Numbering::find(token)) {
      if (!is_zone && component != 'f') number_as(*numbering);
    }
  }

  void number_as(Numbering numbering) {
    if (is_component_among(marker_.component, "PCE")) return;
    marker_.form = DateMarker::Form::number;
    marker_.numbering = std::move(numbering);
  }

  DigitPattern read_digits(std::u32string_view token) const {
    const bool is_fraction = marker_.component == 'f';
    auto digits = DigitPattern::parse(
        token, is_fraction ? DigitPattern::Anchor::start : DigitPattern::Anchor::end);
    if (!digits) fail("write digits of one script, as in [M01], [Y0001] or [f001]");
    return std::move(*digits);
  }

  void fit_digits_to_width(bool has_width) {
    if (is_component_among(marker_.component, "Zz")) return;
    DigitPattern& digits = marker_.numbering.digits;
    std::optional<std::size_t>& kept = marker_.max_width;
    digits.mandatory = std::max(digits.mandatory, marker_.min_width);
    const bool limits_digits = digits.positions > 1 && !kept;
    if (marker_.component == 'Y' && limits_digits) {
      kept = std::max(digits.positions, digits.mandatory);
    } else if (marker_.component == 'f' && (kept || (limits_digits && !has_width))) {
      kept = std::max(kept.value_or(0), digits.positions);
    }
  }

  std::string_view written_;
  DateMarker marker_;
};

}  // namespace

DatePicture parse_date_picture(std::string_view picture) {
  DatePicture parts;
  std::string literal;
  for (std::size_t at = 0; at < picture.size(); ++at) {
    const char c = picture[at];
    const bool is_bracket = c == '[' || c == ']';
    if (!is_bracket || (at + 1 < picture.size() && picture[at + 1] == c)) {
      literal += c;
      if (is_bracket) ++at;
      continue;
    }
    const std::size_t end = picture.find_first_of("[]", at + 1);
    if (c == ']' || end == std::string_view::npos || picture[end] != ']') {
      throw Error("FOFD1340", "the date picture {} has an unmatched `{}`", excerpt(picture), c)
          .hint("write [[ or ]] for a bracket that is only text");
    }
    if (!literal.empty()) parts.emplace_back(std::exchange(literal, {}));
    parts.emplace_back(DateMarkerReader(picture.substr(at + 1, end - at - 1)).read());
    at = end;
  }
  if (!literal.empty()) parts.emplace_back(std::move(literal));
  return parts;
}

}  // namespace xsparql
