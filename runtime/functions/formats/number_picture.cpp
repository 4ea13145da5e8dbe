#include "runtime/functions/formats/number_picture.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/model/arithmetic.hpp"
#include "runtime/model/compare.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/utf8.hpp"

namespace xsparql {
namespace {

class NumberLayoutReader {
 public:
  NumberLayoutReader(std::string_view picture, const DecimalFormat& format)
      : picture_(picture), format_(format) {}

  NumberPicture::Layout read(std::u32string_view text) const {
    const auto active = [&](char32_t c) { return is_active(c); };
    const auto* first = std::find_if(text.begin(), text.end(), active);
    if (first == text.end()) fail("it has no digit");
    const auto* last = std::find_if(text.rbegin(), text.rend(), active).base();
    NumberPicture::Layout layout{.prefix = utf8::encode({text.begin(), first}),
                                 .suffix = utf8::encode({last, text.end()}),
                                 .multiplier = read_multiplier(text)};
    std::u32string_view mantissa(first, last);
    if (const std::size_t marker = mantissa.find(format_.exponent_separator); marker != npos) {
      if (layout.multiplier != 1) fail("it has both an exponent and a percent or per-mille sign");
      layout.exponent = read_exponent(mantissa.substr(marker + 1));
      mantissa = mantissa.substr(0, marker);
    }
    read_mantissa(mantissa, layout);
    ensure_some_digit(layout);
    return layout;
  }

  [[noreturn]] void fail(std::string_view reason) const {
    throw Error("FODF1310", "{} is not a valid picture for a number: {}", excerpt(picture_), reason)
        .hint("write it as in #,##0.00, or declare a decimal format to use other signs");
  }

 private:
  static constexpr std::size_t npos = std::u32string_view::npos;

  bool is_mandatory(char32_t c) const {
    return c >= format_.zero_digit && c - format_.zero_digit < 10;
  }
  bool is_active(char32_t c) const {
    return is_mandatory(c) || c == format_.digit || c == format_.decimal_separator ||
           c == format_.grouping_separator;
  }

  std::int64_t read_multiplier(std::u32string_view text) const {
    const auto percents = std::count(text.begin(), text.end(), format_.percent);
    const auto per_milles = std::count(text.begin(), text.end(), format_.per_mille);
    if (percents + per_milles > 1) fail("it has more than one percent or per-mille sign");
    if (percents == 1) return 100;
    return per_milles == 1 ? 1000 : 1;
  }

  DigitPattern read_exponent(std::u32string_view text) const {
    if (!std::all_of(text.begin(), text.end(), [&](char32_t c) { return is_mandatory(c); })) {
      fail("its exponent has something other than digits");
    }
    return {.zero = format_.zero_digit, .mandatory = text.size()};
  }

  void read_mantissa(std::u32string_view text, NumberPicture::Layout& layout) const {
    const std::size_t point = text.find(format_.decimal_separator);
    layout.whole = read_digits(text.substr(0, point), DigitPattern::Anchor::end);
    layout.whole.detect_regular_grouping();
    layout.fraction =
        read_digits(point == npos ? U"" : text.substr(point + 1), DigitPattern::Anchor::start);
    if (layout.whole.positions + layout.fraction.positions == 0) fail("it has no digit");
    layout.mantissa_digits = static_cast<std::int64_t>(layout.whole.mandatory);
  }

  // Reads away from the decimal separator.
  DigitPattern read_digits(std::u32string_view text, DigitPattern::Anchor anchor) const {
    DigitPattern digits{
        .anchor = anchor, .zero = format_.zero_digit, .mandatory = 0, .positions = 0};
    bool follows_digit = false;
    for (std::size_t i = 0; i < text.size(); ++i) {
      const char32_t c = text[anchor == DigitPattern::Anchor::start ? i : text.size() - 1 - i];
      if (c == format_.grouping_separator) {
        if (!follows_digit) fail("a grouping separator is next to another, or to the units' end");
        digits.separators.push_back({digits.positions, c});
      } else if (is_mandatory(c)) {
        if (digits.positions > digits.mandatory)
          fail("an optional digit is inside the mandatory ones");
        ++digits.mandatory;
      } else if (c == format_.decimal_separator) {
        fail("it has two decimal separators");
      } else if (c != format_.digit) {
        fail("it has text between its digits");
      }
      follows_digit = c != format_.grouping_separator;
      if (follows_digit) ++digits.positions;
    }
    return digits;
  }

  // So that zero does not come out as nothing.
  static void ensure_some_digit(NumberPicture::Layout& layout) {
    DigitPattern& whole = layout.whole;
    DigitPattern& fraction = layout.fraction;
    if (whole.mandatory != 0) return;
    if (layout.exponent) {
      if (fraction.positions == 0) fraction.mandatory = fraction.positions = 1;
      if (whole.positions != 0) whole.mandatory = 1;
    } else if (fraction.positions == 0) {
      whole.mandatory = 1;
    }
    if (whole.mandatory == 0 && fraction.mandatory == 0) fraction.mandatory = 1;
  }

  std::string_view picture_;
  const DecimalFormat& format_;
};

}  // namespace

NumberPicture::NumberPicture(std::string_view picture, const DecimalFormat& format)
    : format_(&format) {
  const NumberLayoutReader reader(picture, format);
  const std::u32string characters = utf8::decode(picture);
  const std::u32string_view text = characters;
  const std::size_t separator = text.find(format.pattern_separator);
  if (separator != text.rfind(format.pattern_separator)) reader.fail("it has more than two parts");
  positive_ = reader.read(text.substr(0, separator));
  if (separator != std::u32string_view::npos) {
    negative_ = reader.read(text.substr(separator + 1));
  } else {
    negative_ = positive_;
    negative_.prefix.insert(0, utf8::encode({&format.minus_sign, 1}));
  }
}

std::string NumberPicture::format(const Item& number) const {
  if (is_nan(number)) return format_->nan;
  const bool is_exact = is_decimal(number.type());
  const bool is_negative =
      is_exact ? Decimal::of(number).sign() < 0 : std::signbit(number.as_double());
  const Layout& layout = is_negative ? negative_ : positive_;
  const Item scaled = calculate(number, Arithmetic::multiply, Item::integer(layout.multiplier));
  std::string text = layout.prefix;
  if (is_exact) {
    append_size(text, Decimal::of(scaled).abs(), layout);
  } else if (std::isinf(scaled.as_double())) {
    text += format_->infinity;
  } else {
    append_size(text, Decimal::shortest(std::abs(scaled.as_double()), scaled.type()), layout);
  }
  text += layout.suffix;
  return text;
}

void NumberPicture::append_size(std::string& text, Decimal size, const Layout& layout) const {
  std::int64_t exponent = 0;
  if (layout.exponent && size.sign() != 0) {
    exponent = size.magnitude() - layout.mantissa_digits;
    size = size.shifted(-exponent);
  }
  const std::string digits =
      size.rounded(Rounding::half_even, static_cast<std::int64_t>(layout.fraction.positions))
          .text();
  const std::size_t point = std::min(digits.find('.'), digits.size());
  const std::string_view whole = std::string_view(digits).substr(0, point);
  const std::string_view fraction =
      std::string_view(digits).substr(std::min(point + 1, digits.size()));
  layout.whole.append(text, whole == "0" ? "" : whole);
  if (!fraction.empty() || layout.fraction.mandatory != 0) {
    utf8::append(text, format_->decimal_separator);
    layout.fraction.append(text, fraction);
  }
  if (!layout.exponent) return;
  utf8::append(text, format_->exponent_separator);
  if (exponent < 0) utf8::append(text, format_->minus_sign);
  layout.exponent->append(text, std::to_string(std::abs(exponent)));
}

}  // namespace xsparql
