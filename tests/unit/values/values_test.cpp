#include <catch2/catch.hpp>
#include <chrono>

#include "notation.hpp"
#include "runtime/model/arithmetic.hpp"
#include "runtime/model/byte_set.hpp"
#include "runtime/model/calendar.hpp"
#include "runtime/model/compare.hpp"

namespace xsparql {

using notation::outcome;
using notation::read;

TEST_CASE("an item gives back a text of any length, whatever its type and flags become") {
  const std::string whole =
      "\xFF"
      "bcdefghijk\x80mnop";
  for (std::size_t size = 0; size <= whole.size(); ++size) {
    const std::string text = whole.substr(0, size);
    Item item = Item::of_text(Type::literal, text);
    item.set_datatype(Type::decimal);
    item.set_column();
    CHECK((item.text() == text && item.datatype() == Type::decimal && item.is_column()));
    const Item string = item.as_type(Type::string);
    CHECK((string.text() == text && string.datatype() == Type::none && !string.is_column()));
  }
}

TEST_CASE("every width of search finds the first member of a set of bytes") {
  constexpr std::string_view members("\0\x1F\"\x7F\x80\xEF\xFF", 7);
  constexpr ByteSet set(members);
  const auto width = GENERATE(ByteSet::Width::byte, ByteSet::Width::ssse3, ByteSet::Width::avx512);
  if (width > ByteSet::widest()) return;
  std::size_t faults = 0;
  const auto compare = [&](const std::string& text, std::size_t from) {
    const std::size_t expected = std::min(text.find_first_of(members, from), text.size());
    if (set.find(text, from, width) != expected) ++faults;
    std::uint64_t block = 0;
    for (std::size_t at = 0; at < std::min(text.size(), ByteSet::block_size); ++at)
      block |= std::uint64_t{members.find(text[at]) == std::string::npos ? 0U : 1U} << at;
    if (set.find_in_block(text, width) != block) ++faults;
    std::string copy(text.size() + 1, '.');
    const bool is_copied = set.copy_unless_found(text, copy.data());
    if (is_copied != (text.find_first_of(members) == std::string::npos)) ++faults;
    if (is_copied && copy != text + '.') ++faults;
  };
  for (int byte = 0; byte < 256; ++byte) compare(std::string(20, static_cast<char>(byte)), 0);
  for (const std::size_t size : {1, 7, 8, 15, 16, 17, 33, 63, 64, 65, 130}) {
    for (std::size_t at = 0; at < size; ++at) {
      const std::string text = std::string(size, 'a').replace(at, 1, "\"");
      for (const std::size_t from : {std::size_t{0}, at, at + 1, size + 1}) compare(text, from);
    }
  }
  CHECK(faults == 0);
}

TEST_CASE("lexical forms read as their values") {
  const struct {
    std::string_view written, expected;
  } cases[] = {
      {"integer  +007 ", "integer 7"},
      {"integer -9223372036854775808", "integer -9223372036854775808"},
      {"integer 1.0", "FORG0001"},
      {"byte 128", "FORG0001"},
      {"unsignedLong 18446744073709551615", "unsignedLong 18446744073709551615"},
      {"unsignedLong 18446744073709551616", "FORG0001"},
      {"nonNegativeInteger -0", "nonNegativeInteger 0"},
      {"decimal -.0500", "decimal -0.05"},
      {"decimal 5.", "decimal 5"},
      {"decimal .", "FORG0001"},
      {"decimal 1e3", "FORG0001"},
      {"decimal -0100000000000000000000000000000000000000002.50",
       "decimal -100000000000000000000000000000000000000002.5"},
      {"double +INF", "double INF"},
      {"double inf", "FORG0001"},
      {"double 1e", "FORG0001"},
      {"double -0", "double -0"},
      {"double 1000000", "double 1.0E6"},
      {"double .000001", "double 0.000001"},
      {"double 1.25e-7", "double 1.25E-7"},
      {"double -1e999", "double -INF"},
      {"double 1e-99999999999999999999", "double 0"},
      {"double 5e-324", "double 5.0E-324"},
      {"float 16777217", "float 1.6777216E7"},
      {"float 1e39", "float INF"},
      {"boolean 1", "boolean true"},
      {"boolean True", "FORG0001"},
      {"duration -P14M40DT25H0.50S", "duration -P1Y2M41DT1H0.5S"},
      {"duration P999999999Y99999999D", "duration P999999999Y99999999D"},
      {"duration P1DT", "FORG0001"},
      {"duration P", "FORG0001"},
      {"duration P1M1Y", "FORG0001"},
      {"yearMonthDuration -P0Y", "yearMonthDuration P0M"},
      {"yearMonthDuration P768614336404564651Y", "FODT0002"},
      {"dayTimeDuration P1M", "FORG0001"},
      {"dateTime 1999-12-31T24:00:00-00:00", "dateTime 2000-01-01T00:00:00Z"},
      {"dateTime 1969-12-31T23:59:59.1234567891", "dateTime 1969-12-31T23:59:59.123456789"},
      {"dateTimeStamp 2020-01-01T00:00:00", "FORG0001"},
      {"date 0000-02-29", "date 0000-02-29"},
      {"date -99999999-01-01-14:00", "date -99999999-01-01-14:00"},
      {"date 1900-02-29", "FORG0001"},
      {"date 02004-08-01", "FORG0001"},
      {"date 100000000-01-01", "FODT0001"},
      {"time 24:00:00+14:00", "time 00:00:00+14:00"},
      {"time 12:00:00+14:01", "FORG0001"},
      {"gYear -0044-05:00", "gYear -0044-05:00"},
      {"gYearMonth 2020-04Z", "gYearMonth 2020-04Z"},
      {"gMonthDay --02-29", "gMonthDay --02-29"},
      {"gDay ---31", "gDay ---31"},
      {"gMonth --11--", "FORG0001"},
      {"hexBinary 0aFf", "hexBinary 0AFF"},
      {"hexBinary 0g", "FORG0001"},
      {"base64Binary Zm9v Yg==", "base64Binary Zm9vYg=="},
      {"base64Binary Zm9vYh==", "FORG0001"},
      {"base64Binary Zm9vY", "FORG0001"},
      {"token  a \t b ", "token a b"},
      {"language de-1996", "language de-1996"},
      {"language en-", "FORG0001"},
      {"Name :a", "Name :a"},
      {"NCName a:b", "FORG0001"},
      {"QName p:a", "FONS0004"},
  };
  for (const auto& row : cases) {
    CAPTURE(row.written);
    CHECK(outcome([&] { return read(row.written); }) == row.expected);
  }
}

TEST_CASE("casts follow the casting table") {
  const struct {
    std::string_view value;
    Type target;
    std::string_view expected;
  } cases[] = {
      {"double -2.9", Type::xs_int, "int -2"},
      {"double 1e20", Type::integer, "integer 100000000000000000000"},
      {"float 0.1", Type::decimal, "decimal 0.100000001490116119384765625"},
      {"double NaN", Type::decimal, "FOCA0002"},
      {"double NaN", Type::boolean, "boolean false"},
      {"decimal 0.1", Type::xs_double, "double 0.1"},
      {"boolean true", Type::xs_float, "float 1"},
      {"string 1", Type::numeric, "double 1"},
      {"integer 1", Type::any_uri, "XPTY0004"},
      {"integer 1", Type::error, "FORG0001"},
      {"anyURI 1", Type::integer, "XPTY0004"},
      {"dateTime 2020-04-23T10:00:00Z", Type::g_month_day, "gMonthDay --04-23Z"},
      {"date 2020-04-23", Type::date_time, "dateTime 2020-04-23T00:00:00"},
      {"date 2020-04-23", Type::time, "XPTY0004"},
      {"duration -P1Y2D", Type::day_time_duration, "dayTimeDuration -P2D"},
      {"hexBinary 666F", Type::base64_binary, "base64Binary Zm8="},
  };
  for (const auto& row : cases) {
    CAPTURE(row.value);
    CHECK(outcome([&] { return cast(read(row.value), row.target); }) == row.expected);
    CHECK(try_cast(read(row.value), row.target).is_absent() == (row.expected[0] <= 'Z'));
  }
}

TEST_CASE("a failed cast says how to write the value") {
  const struct {
    std::string_view written, hint;
  } cases[] = {
      {"decimal 1,5", "a point before the fraction"},
      {"date 03/04/2020", "year-month-day"},
      {"date 2021-02-29", "out of range"},
      {"dateTime 2020-04-23 10:00:00", "2020-04-23T10:00:00"},
      {"byte 300", "-128 to 127"},
  };
  for (const auto& row : cases) {
    std::string hint;
    try {
      read(row.written);
    } catch (const Error& error) {
      hint = error.hint_text();
    }
    CHECK_THAT(hint, Catch::Contains(std::string(row.hint)));
  }
}

TEST_CASE("arithmetic is exact where XPath says so") {
  using enum Arithmetic;
  const struct {
    std::string_view left;
    Arithmetic operation;
    std::string_view right, expected;
  } cases[] = {
      {"long 9223372036854775807", add, "byte 1", "integer 9223372036854775808"},
      {"integer -9223372036854775808", integer_divide, "integer -1", "integer 9223372036854775808"},
      {"integer 18446744073709551616", multiply, "integer -18446744073709551616",
       "integer -340282366920938463463374607431768211456"},
      {"decimal 0.1", add, "decimal 0.2", "decimal 0.3"},
      {"decimal 0.0000000000000000000000025", multiply, "integer 400000000000000000000000000",
       "decimal 1000"},
      {"integer 2", divide, "integer 3", "decimal 0.666666666666666667"},
      {"integer 100", divide, "integer 3", "decimal 33.333333333333333333"},
      {"integer 1", divide, "integer 300000000000000000000",
       "decimal 0.00000000000000000000333333333333333333"},
      {"decimal -4.5", modulo, "decimal 1.2", "decimal -0.9"},
      {"integer 1", modulo, "integer 0", "FOAR0001"},
      {"double 1", divide, "integer 0", "double INF"},
      {"double INF", integer_divide, "integer 2", "FOAR0002"},
      {"float 0.1", add, "decimal 0.2", "float 0.3"},
      {"untypedAtomic 2", multiply, "integer 3", "double 6"},
      {"untypedAtomic two", multiply, "integer 3", "FORG0001"},
      {"string 2", multiply, "integer 3", "XPTY0004"},
      {"yearMonthDuration P2Y11M", multiply, "double 2.3", "yearMonthDuration P6Y9M"},
      {"double 2.1", multiply, "dayTimeDuration PT2H10M", "dayTimeDuration PT4H33M"},
      {"dayTimeDuration PT1S", divide, "integer 0", "FODT0002"},
      {"dayTimeDuration PT1S", multiply, "double NaN", "FOCA0005"},
      {"yearMonthDuration P3Y4M", divide, "yearMonthDuration -P1Y4M", "decimal -2.5"},
      {"duration P1D", add, "duration P1D", "XPTY0004"},
      {"date 2000-03-31", subtract, "yearMonthDuration P1M", "date 2000-02-29"},
      {"date 2000-01-01Z", subtract, "dayTimeDuration PT1S", "date 1999-12-31Z"},
      {"dayTimeDuration P1DT3H15M", add, "time 23:12:00+03:00", "time 02:27:00+03:00"},
      {"time 17:00:00-06:00", subtract, "time 08:00:00+09:00", "dayTimeDuration P1D"},
      {"date 99999999-12-31", add, "dayTimeDuration P1D", "FODT0001"},
  };
  for (const auto& row : cases) {
    CAPTURE(row.left, row.right);
    const Item left = read(row.left);
    const Item right = read(row.right);
    CHECK(outcome([&] { return calculate(left, row.operation, right); }) == row.expected);
    CHECK(try_calculate(left, row.operation, right).is_absent() == (row.expected[0] <= 'Z'));
  }
}

TEST_CASE("an integer that fits 64 bits is a scalar however it was made") {
  const Item big = read("integer 9223372036854775808");
  CHECK(calculate(big, Arithmetic::subtract, big).is_identical(Item::integer(0)));
  CHECK(unary_minus(big).is_identical(Item::integer(INT64_MIN)));
  CHECK(cast(read("decimal 7.5"), Type::integer).is_identical(Item::integer(7)));
}

TEST_CASE("equal values hash alike") {
  const std::pair<std::string_view, std::string_view> cases[] = {
      {"integer 1", "double 1"},
      {"decimal 1.2", "float 1.2"},
      {"float 1.2", "double 1.2000000476837158"},
      {"double -0", "integer 0"},
      {"double NaN", "float NaN"},
      {"untypedAtomic a", "anyURI a"},
      {"yearMonthDuration P0M", "dayTimeDuration PT0S"},
      {"duration P12M", "yearMonthDuration P1Y"},
      {"dateTime 2020-01-01T00:00:00", "dateTimeStamp 2020-01-01T01:00:00+01:00"},
  };
  for (const auto& row : cases) {
    CAPTURE(row.first, row.second);
    CHECK(same_value(read(row.first), read(row.second), nullptr));
    CHECK(hash_value(read(row.first), nullptr) == hash_value(read(row.second), nullptr));
  }
  CHECK(hash_value_among_floats(read("float 1.2"), nullptr) ==
        hash_value_among_floats(read("decimal 1.20000001"), nullptr));
}

TEST_CASE("only some types have an order") {
  const auto less = [](std::string_view left, std::string_view right) {
    return try_compare(read(left), Comparator::less, read(right), nullptr);
  };
  CHECK(less("integer 9007199254740992", "decimal 9007199254740992.5") == true);
  CHECK(less("hexBinary 7F", "hexBinary 80") == true);
  CHECK(less("double NaN", "integer 1") == false);
  CHECK_FALSE(less("duration P1D", "duration P2D").has_value());
  CHECK_FALSE(less("gYear 2000", "gYear 2001").has_value());
  CHECK_FALSE(less("string 1", "integer 2").has_value());
  CHECK(std::is_lt(order_values(read("double NaN"), read("double -INF"), nullptr)));
}

TEST_CASE("day numbers agree with the standard library over a whole leap cycle") {
  std::int64_t disagreements = 0;
  for (std::int64_t day = day_number(-200, 1, 1); day <= day_number(201, 1, 1); ++day) {
    const std::chrono::year_month_day expected{std::chrono::sys_days(std::chrono::days(day))};
    const auto date =
        Calendar::at_instant(Int128{day} * seconds_per_day * nanoseconds_per_second)->fields();
    const bool agrees = date.year == int{expected.year()} &&
                        static_cast<unsigned>(date.month) == unsigned{expected.month()} &&
                        static_cast<unsigned>(date.day) == unsigned{expected.day()} &&
                        day_number(date.year, date.month, date.day) == day;
    if (!agrees) ++disagreements;
  }
  CHECK(disagreements == 0);
}

}  // namespace xsparql
