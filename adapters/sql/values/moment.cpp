#include "adapters/sql/values/moment.hpp"

#include <chrono>
#include <cstdlib>

#include "adapters/sql/values/lexical.hpp"

namespace xsparql::sql {
namespace {

constexpr int seconds_per_day = 24 * 60 * 60;

// Carries whole days out of the seconds.
void add_seconds(Moment& moment, int seconds) {
  const int total = moment.second + seconds;
  moment.second = (total % seconds_per_day + seconds_per_day) % seconds_per_day;
  moment.day += (total - moment.second) / seconds_per_day;
}

void append_padded(std::string& out, int value, std::size_t width) {
  const std::size_t start = out.size();
  append_int64(out, value);
  const std::size_t size = out.size() - start;
  if (size < width) out.insert(start, width - size, '0');
}

class MomentParser {
 public:
  explicit MomentParser(std::string_view text) : rest_(text) {}

  std::optional<Moment> parse() {
    is_before_christ_ = rest_.ends_with(" BC");
    if (is_before_christ_) rest_.remove_suffix(3);
    if (rest_.size() > 2 && rest_[2] == ':') {
      read_time();
    } else {
      read_date();
      if (take('T') || take(' ')) read_time();
    }
    if (!rest_.empty()) read_zone();
    if (!is_valid_ || !rest_.empty()) return std::nullopt;
    return moment_;
  }

 private:
  bool take(char c) {
    if (!rest_.starts_with(c)) return false;
    rest_.remove_prefix(1);
    return true;
  }
  void require(bool condition) { is_valid_ = is_valid_ && condition; }

  std::string_view digits(std::size_t most) {
    const std::string_view run =
        rest_.substr(0, std::min(most, rest_.find_first_not_of("0123456789")));
    rest_.remove_prefix(run.size());
    return run;
  }
  int number(std::size_t fewest_digits, std::size_t most_digits, int highest) {
    const std::string_view run = digits(most_digits);
    const auto value = static_cast<int>(parse_int64(run).value_or(0));
    require(run.size() >= fewest_digits && value <= highest);
    return value;
  }
  int two_digits(int highest) { return number(2, 2, highest); }

  void read_date() {
    constexpr int highest_year = 32000;  // Within the range of std::chrono.
    const int sign = take('-') ? -1 : 1;
    const int year = sign * number(4, 5, highest_year);
    require(take('-'));
    const auto month = static_cast<unsigned>(two_digits(12));
    require(take('-'));
    const auto day = static_cast<unsigned>(two_digits(31));
    const std::chrono::year_month_day date(std::chrono::year(is_before_christ_ ? 1 - year : year),
                                           std::chrono::month(month), std::chrono::day(day));
    require(date.ok());
    if (!is_valid_) return;
    moment_.has_date = true;
    moment_.day = static_cast<int>(std::chrono::sys_days(date).time_since_epoch().count());
  }

  void read_time() {
    int seconds = two_digits(24) * 3600;
    require(take(':'));
    seconds += two_digits(59) * 60;
    if (take(':')) {
      seconds += two_digits(59);
      if (take('.')) {
        moment_.fraction = digits(rest_.size());
        require(!moment_.fraction.empty());
        moment_.truncate_fraction(moment_.fraction.size());
      }
    }
    require(seconds < seconds_per_day || (seconds == seconds_per_day && moment_.fraction.empty()));
    moment_.has_time = true;
    add_seconds(moment_, seconds);
  }

  void read_zone() {
    take(' ');
    moment_.offset = 0;
    if (take('Z')) return;
    const int sign = take('-') ? -1 : 1;
    require(sign < 0 || take('+'));
    int seconds = two_digits(15) * 3600;
    if (take(':') || !rest_.empty()) seconds += two_digits(59) * 60;
    moment_.offset = sign * seconds;
  }

  std::string_view rest_;
  Moment moment_;
  bool is_before_christ_ = false;
  bool is_valid_ = true;
};

}  // namespace

std::optional<Moment> Moment::parse(std::string_view text) { return MomentParser(text).parse(); }

void Moment::truncate_fraction(std::size_t digits) {
  fraction = fraction.substr(0, digits);
  while (fraction.ends_with('0')) fraction.remove_suffix(1);
}

void Moment::move_to_utc() {
  if (!offset) return;
  add_seconds(*this, -*offset);
  offset = 0;
}

void Moment::append_date(std::string& out) const {
  const std::chrono::year_month_day date{std::chrono::sys_days(std::chrono::days(day))};
  const int year = static_cast<int>(date.year());
  if (year < 0) out += '-';
  append_padded(out, std::abs(year), 4);
  append_padded(out += '-', static_cast<int>(static_cast<unsigned>(date.month())), 2);
  append_padded(out += '-', static_cast<int>(static_cast<unsigned>(date.day())), 2);
}

void Moment::append_time(std::string& out) const {
  append_padded(out, second / 3600, 2);
  append_padded(out += ':', second / 60 % 60, 2);
  append_padded(out += ':', second % 60, 2);
  if (!fraction.empty()) out.append(1, '.').append(fraction);
}

void Moment::append_zone(std::string& out) const {
  if (!offset) return;
  if (*offset == 0) {
    out += 'Z';
    return;
  }
  append_padded(out += *offset < 0 ? '-' : '+', std::abs(*offset) / 3600, 2);
  append_padded(out += ':', std::abs(*offset) / 60 % 60, 2);
}

}  // namespace xsparql::sql
