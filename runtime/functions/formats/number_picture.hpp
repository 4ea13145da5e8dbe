#pragma once

#include "runtime/functions/formats/digit_pattern.hpp"
#include "runtime/functions/static_context.hpp"
#include "runtime/model/decimal.hpp"

namespace xsparql {

// The picture of fn:format-number.
class NumberPicture {
 public:
  // What one side of the pattern separator asks for.
  struct Layout {
    std::string prefix;
    std::string suffix;
    std::int64_t multiplier = 1;  // For a percent or per-mille sign.
    DigitPattern whole;
    DigitPattern fraction;
    std::optional<DigitPattern> exponent;
    std::int64_t mantissa_digits = 0;  // Before the point, if there is an exponent.
  };

  // Throws FODF1310. The format must outlive the picture.
  NumberPicture(std::string_view picture, const DecimalFormat& format);

  std::string format(const Item& number) const;

 private:
  void append_size(std::string& text, Decimal size, const Layout& layout) const;

  const DecimalFormat* format_;
  Layout positive_;
  Layout negative_;
};

}  // namespace xsparql
