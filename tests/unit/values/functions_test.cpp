#include <catch2/catch.hpp>

#include "notation.hpp"
#include "runtime/functions/families.hpp"
#include "runtime/functions/library.hpp"
#include "runtime/functions/static_context.hpp"
#include "runtime/model/function.hpp"
#include "runtime/model/map.hpp"
#include "runtime/sources/context.hpp"

namespace xsparql {
namespace {

struct ValueFunctions {
  ValueFunctions() {
    for (const auto add :
         {add_numeric_functions, add_math_functions, add_random_generator, add_date_functions,
          add_date_component_functions, add_format_functions}) {
      add(library);
    }
  }

  Sequence call(std::string_view name, std::vector<Sequence> arguments) {
    return library.get(name, arguments.size()).body({context, statics}, arguments);
  }

  // The string, or the code of the error.
  std::string format(std::string_view name, std::vector<Sequence> arguments) {
    const std::string result = notation::outcome([&] { return call(name, std::move(arguments)); });
    return result.substr(result.find(' ') + 1);
  }

  FunctionLibrary library;
  StaticContext statics;
  Context context{Services()};
};

// Values with `|` between them.
Sequence read_values(std::string_view written) {
  Sequence values;
  while (!written.empty()) {
    const std::string_view first = written.substr(0, written.find('|'));
    values.push_back(notation::read(first));
    written.remove_prefix(std::min(first.size() + 1, written.size()));
  }
  return values;
}

struct PictureCase {
  std::string_view value, picture, expected;
};

}  // namespace

TEST_CASE_METHOD(ValueFunctions, "numeric and date functions give the specified results") {
  const struct {
    std::string_view name;
    std::vector<std::string_view> arguments;
    std::string_view expected;
  } cases[] = {
      {"fn:abs", {"long -9223372036854775808"}, "integer 9223372036854775808"},
      {"fn:ceiling", {"double -0.5"}, "double -0"},
      {"fn:floor", {"decimal -10.5"}, "decimal -11"},
      {"fn:round", {"decimal -2.5"}, "decimal -2"},
      {"fn:round", {"double 0.49999999999999994"}, "double 0"},
      {"fn:round", {"double 35.425", "integer 2"}, "double 35.42"},
      {"fn:round", {"double 3.1415", "integer 2"}, "double 3.14"},
      {"fn:round", {"integer 8452", "integer -2"}, "integer 8500"},
      {"fn:round", {"integer 5", "integer -99999999999999999999"}, "integer 0"},
      {"fn:round-half-to-even", {"decimal 2.5"}, "decimal 2"},
      {"fn:round-half-to-even", {"float 150.015", "integer 2"}, "float 150.01"},
      {"fn:number", {"date 2020-01-01"}, "double NaN"},
      {"fn:sum", {""}, "integer 0"},
      {"fn:sum", {"integer 9223372036854775807|integer 1"}, "integer 9223372036854775808"},
      {"fn:sum", {"integer 1|yearMonthDuration P1Y"}, "FORG0006"},
      {"fn:avg", {"yearMonthDuration P20Y|yearMonthDuration P10M"}, "yearMonthDuration P10Y5M"},
      {"fn:max", {"integer 5|untypedAtomic 3"}, "double 5"},
      {"fn:max", {"float NaN|integer 5"}, "float NaN"},
      {"fn:min", {"anyURI a|token b"}, "string a"},
      {"fn:min", {"duration P1D"}, "FORG0006"},
      {"math:pow", {"double -1", "integer 9007199254740993"}, "double -1"},
      {"math:exp10", {"double 2"}, "double 100"},
      {"fn:seconds-from-duration", {"duration -PT256.5S"}, "decimal -16.5"},
      {"fn:year-from-date", {"date -0002-06-01"}, "integer -2"},
      {"fn:timezone-from-time", {"time 13:20:00-05:00"}, "dayTimeDuration -PT5H"},
      {"fn:adjust-date-to-timezone",
       {"date 2002-03-07-07:00", "dayTimeDuration -PT10H"},
       "date 2002-03-06-10:00"},
      {"fn:adjust-time-to-timezone", {"time 10:00:00-07:00", ""}, "time 10:00:00"},
      {"fn:adjust-time-to-timezone", {"time 10:00:00", "dayTimeDuration PT1S"}, "FODT0003"},
      {"fn:dateTime", {"date 1999-12-31Z", "time 24:00:00"}, "dateTime 1999-12-31T00:00:00Z"},
      {"fn:dateTime", {"date 1999-12-31Z", "time 10:00:00+01:00"}, "FORG0008"},
      {"fn:parse-ietf-date",
       {"string Wed Jun 06 11:54:45 EST 2013"},
       "dateTime 2013-06-06T11:54:45-05:00"},
      {"fn:parse-ietf-date",
       {"string Sunday, 06-Nov-94 08:49 +0530 (GMT)"},
       "dateTime 1994-11-06T08:49:00+05:30"},
      {"fn:parse-ietf-date", {"string 29 Feb 2014 19:36"}, "FORG0010"},
  };
  for (const auto& row : cases) {
    CAPTURE(row.name, row.arguments[0]);
    std::vector<Sequence> arguments;
    for (const std::string_view argument : row.arguments)
      arguments.push_back(read_values(argument));
    CHECK(notation::outcome([&] { return call(row.name, arguments); }) == row.expected);
  }
}

TEST_CASE_METHOD(ValueFunctions, "integers are written by their pictures") {
  const PictureCase cases[] = {
      {"integer 123", "0000", "0123"},
      {"integer -1234567", "#,##0", "-1,234,567"},
      {"integer 1234567", "###,#0", "12345,67"},
      {"integer 112", "1;o", "112th"},
      {"integer 21", "Ww;o", "Twenty-First"},
      {"integer 1994", "I", "MCMXCIV"},
      {"integer 0", "i", "0"},
      {"integer 702", "a", "zz"},
      {"integer 18", "α", "σ"},
      {"integer 20", "١", "٢٠"},
      {"integer 1", "0#", "FODF1310"},
  };
  for (const auto& [value, picture, expected] : cases) {
    CHECK(format("fn:format-integer", {notation::read(value), Item::string(picture)}) == expected);
  }
}

TEST_CASE_METHOD(ValueFunctions, "numbers are written by their pictures") {
  const PictureCase cases[] = {
      {"decimal 12345.6", "#,###.00", "12,345.60"},
      {"double 0.14", "01%", "14%"},
      {"integer -6", "000;(0)", "(6)"},
      {"double -0", "0", "-0"},
      {"decimal 0.125", "0.00", "0.12"},
      {"decimal 0.234", "#.00e0", "0.23e0"},
      {"decimal 0.00123", "00.0e00", "12.3e-04"},
      {"double -INF", "0 m", "-Infinity m"},
      {"integer 1", "0.0.0", "FODF1310"},
  };
  for (const auto& [value, picture, expected] : cases) {
    CHECK(format("fn:format-number", {notation::read(value), Item::string(picture)}) == expected);
  }
}

TEST_CASE_METHOD(ValueFunctions, "one picture reads differently in each decimal format") {
  statics.namespaces.bind("f", "urn:formats");
  statics.decimal_formats.push_back(
      {.name = Name("urn:formats", "de"), .decimal_separator = U',', .grouping_separator = U'.'});
  const auto in_format = [&](Sequence name) {
    return format("fn:format-number", {Item::integer(12), Item::string("0,000"), std::move(name)});
  };
  CHECK(in_format({}) == "0,012");
  CHECK(in_format(Item::string("f:de")) == "12,000");
  CHECK(in_format(Item::string("Q{urn:formats}de")) == "12,000");
  CHECK(in_format(Item::string("de")) == "FODF1280");
}

TEST_CASE_METHOD(ValueFunctions, "dates are written by their pictures") {
  constexpr std::string_view moment = "dateTime 2005-01-01T15:08:05.125-05:00";
  const PictureCase cases[] = {
      {moment, "[FNn], [D1o] [MNn,*-3] [Y01]", "Saturday, 1st Jan 05"},
      {moment, "[[[h]:[m]:[s].[f01] [PN]]]", "[3:08:05.12 PM]"},
      {moment, "[W] [w] [d] [F1] [YI]", "53 5 1 6 MMV"},
      {moment, "[Z] [Z0] [Z0000] [z] [ZZ] [ZN]", "-05:00 -5 -0500 GMT-05:00 R EST"},
      {"dateTime 2008-12-29T00:00:00", "[W] [h][Z]", "1 12"},
      {moment, "[Y", "FOFD1340"},
      {moment, "[Y,4-3]", "FOFD1340"},
  };
  for (const auto& [value, picture, expected] : cases) {
    CHECK(format("fn:format-dateTime", {notation::read(value), Item::string(picture)}) == expected);
  }
  CHECK(format("fn:format-date", {notation::read("date 2005-01-01"), Item::string("[m]")}) ==
        "FOFD1350");
  CHECK(format("fn:format-time", {notation::read("time 12:00:00-09:00"), Item::string("[ZN]")}) ==
        "AKST");
  CHECK(format("fn:format-dateTime", {notation::read(moment),
                                      Item::string("[H] [ZN]"),
                                      Item::string("fr"),
                                      {},
                                      Item::string("Europe/Paris")}) == "[Language: en]21 CET");
}

TEST_CASE_METHOD(ValueFunctions, "a random generator depends on its seed alone") {
  const auto entry = [](const Sequence& generator, std::string_view key) {
    return generator.first().object<Map>().find(Item::string(key))->first();
  };
  const auto seeded = [&](int seed) {
    return call("fn:random-number-generator", {Item::integer(seed)});
  };
  const double first = entry(seeded(1), "number").as_double();
  CHECK((first >= 0 && first < 1));
  CHECK(entry(seeded(1), "number").as_double() == first);
  CHECK(entry(seeded(2), "number").as_double() != first);
  CHECK(entry(call_with(context, entry(seeded(1), "next")), "number").as_double() != first);

  Sequence numbers;
  for (int i = 0; i < 20; ++i) numbers.push_back(Item::integer(i));
  const Sequence permuted = call_with(context, entry(seeded(1), "permute"), numbers);
  const auto same = [](const Item& a, const Item& b) { return a.is_identical(b); };
  CHECK(
      std::is_permutation(numbers.begin(), numbers.end(), permuted.begin(), permuted.end(), same));
  CHECK_FALSE(std::equal(numbers.begin(), numbers.end(), permuted.begin(), same));
}

}  // namespace xsparql
