#include "runtime/functions/dates/ietf_date.hpp"

#include "runtime/functions/dates/english_names.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/digits.hpp"

namespace xsparql {
namespace {

struct IetfZone {
  std::string_view name;
  int hours;
};
// `utc` comes before `ut`, with which it starts.
constexpr std::array<IetfZone, 11> ietf_zones{{{"utc", 0},
                                               {"ut", 0},
                                               {"gmt", 0},
                                               {"est", -5},
                                               {"edt", -4},
                                               {"cst", -6},
                                               {"cdt", -5},
                                               {"mst", -7},
                                               {"mdt", -6},
                                               {"pst", -8},
                                               {"pdt", -7}}};

// Each method reads one rule of the grammar, and says whether it was there. The text is in lower
// case, with its spaces collapsed.
class IetfDateReader {
 public:
  explicit IetfDateReader(std::string_view text) : scanner_(text) {}

  std::optional<Calendar> read() {
    if (weekday() && !(word(", ") || space())) return std::nullopt;
    const bool is_whole =
        month() ? separator() && short_number(fields_.day) && space() && time() && space() && year()
                : short_number(fields_.day) && separator() && month() && separator() && year() &&
                      space() && time();
    if (!is_whole || !scanner_.at_end()) return std::nullopt;
    const auto value = Calendar::make(Type::date_time, fields_);
    return value ? std::optional(*value) : std::nullopt;
  }

 private:
  bool word(std::string_view text) {
    if (!scanner_.rest().starts_with(text)) return false;
    scanner_.skip(text.size());
    return true;
  }
  bool space() { return scanner_.accept(' '); }

  bool weekday() {
    return std::any_of(english::weekdays.begin(), english::weekdays.end(), [&](auto name) {
      return word(name) || word(name.substr(0, english::short_name_length));
    });
  }

  bool month() {
    int number = 0;
    for (const std::string_view name : english::months) {
      ++number;
      if (!word(name.substr(0, english::short_name_length))) continue;
      fields_.month = number;
      return true;
    }
    return false;
  }

  bool separator() { return word(" - ") || word(" -") || word("- ") || word("-") || space(); }

  static int value_of(std::string_view digits) {
    return static_cast<int>(digits_value(digits).value_or(0));
  }

  bool short_number(int& value) {
    const std::string_view digits = scanner_.digits();
    value = value_of(digits);
    return digits.size() == 1 || digits.size() == 2;
  }

  bool year() {
    const std::string_view digits = scanner_.digits();
    fields_.year = std::int64_t{value_of(digits)} + (digits.size() == 2 ? 1900 : 0);
    return digits.size() == 2 || digits.size() == 4;
  }

  bool time() {
    if (!short_number(fields_.hour) || !word(":") || !scanner_.accept_two_digits(fields_.minute)) {
      return false;
    }
    return (!word(":") || seconds()) && optional_zone();
  }

  bool seconds() {
    if (!scanner_.accept_two_digits(fields_.second)) return false;
    if (!word(".")) return true;
    const std::string_view fraction = scanner_.digits();
    fields_.nanosecond = fraction_as_nanoseconds(fraction);
    return !fraction.empty();
  }

  bool optional_zone() {
    const DigitScanner before = scanner_;
    space();
    if (word("+")) return zone_offset(1) && optional_zone_comment();
    if (word("-")) return zone_offset(-1) && optional_zone_comment();
    const Calendar::Zone named = zone_name();
    fields_.zone = named.value_or(0);
    if (!named) scanner_ = before;
    return true;
  }

  Calendar::Zone zone_name() {
    for (const auto& [name, hours] : ietf_zones) {
      if (word(name)) return hours * 60;
    }
    return std::nullopt;
  }

  // 5, 05, 500, 0500, 05: or 05:00
  bool zone_offset(int sign) {
    const std::string_view digits = scanner_.digits();
    if (digits.empty() || digits.size() > 4) return false;
    int hours = value_of(digits);
    int minutes = 0;
    if (digits.size() > 2) {
      minutes = hours % 100;
      hours /= 100;
    } else if (word(":")) {
      scanner_.accept_two_digits(minutes);
    }
    fields_.zone = sign * (hours * 60 + minutes);
    return minutes < 60;
  }

  bool optional_zone_comment() {
    if (!word("(") && !word(" (")) return true;
    space();
    return zone_name().has_value() && (word(")") || word(" )"));
  }

  DigitScanner scanner_;
  Calendar::Fields fields_;
};

}  // namespace

std::optional<Calendar> parse_ietf_date(std::string_view text) {
  const std::string plain = ascii_lower(collapse_space(text));
  return IetfDateReader(plain).read();
}

}  // namespace xsparql
