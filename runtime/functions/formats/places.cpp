#include "runtime/functions/formats/places.hpp"

#include <unicode/locid.h>
#include <unicode/strenum.h>
#include <unicode/timezone.h>

#include <algorithm>
#include <array>
#include <memory>
#include <vector>

namespace xsparql {
namespace {

// The zones whose names an offset most likely means.
constexpr std::array<std::string_view, 10> familiar_zones{
    "Etc/GMT",           "America/New_York",    "America/Chicago",
    "America/Denver",    "America/Los_Angeles", "Pacific/Honolulu",
    "America/Anchorage", "Europe/Berlin",       "Europe/Athens",
    "Asia/Calcutta"};

// ICU has an abbreviation only in the kinds of English in which it is well known.
constexpr std::array<const char*, 4> abbreviation_locales{"en_US", "en_GB", "en_IN", "en_AU"};

// An IANA time zone at one instant.
struct ZoneReading {
  std::unique_ptr<icu::TimeZone> zone;
  int minutes = 0;
  bool is_summer = false;
};

std::optional<ZoneReading> read_zone(std::string_view name, const Calendar& value) {
  std::unique_ptr<icu::TimeZone> zone(
      icu::TimeZone::createTimeZone(icu::UnicodeString::fromUTF8(name)));
  if (*zone == icu::TimeZone::getUnknown()) return std::nullopt;
  // A time has no date to tell the season by, so it is in today's standard time.
  if (value.type() == Type::time) {
    const int minutes = zone->getRawOffset() / 60'000;
    return ZoneReading{std::move(zone), minutes};
  }
  const auto milliseconds = static_cast<UDate>(floor_divide(value.instant(), 1'000'000));
  std::int32_t standard = 0;
  std::int32_t summer = 0;
  UErrorCode status = U_ZERO_ERROR;
  zone->getOffset(milliseconds, /*local=*/0, standard, summer, status);
  if (U_FAILURE(status) != 0) return std::nullopt;
  return ZoneReading{std::move(zone), (standard + summer) / 60'000, summer != 0};
}

std::string abbreviation_of(const ZoneReading& reading) {
  for (const char* locale : abbreviation_locales) {
    icu::UnicodeString wide;
    std::string name;
    reading.zone
        ->getDisplayName(static_cast<UBool>(reading.is_summer), icu::TimeZone::SHORT,
                         icu::Locale(locale), wide)
        .toUTF8String(name);
    // What ICU has no name for comes as GMT+1.
    if (name.find_first_of("+-") == std::string::npos) return name;
  }
  return "";
}

bool is_country_code(std::string_view place) { return place.size() == 2; }

// The familiar ones first.
std::vector<std::string> zones_of_country(std::string_view country) {
  std::vector<std::string> names;
  UErrorCode status = U_ZERO_ERROR;
  const std::unique_ptr<icu::StringEnumeration> zones(icu::TimeZone::createTimeZoneIDEnumeration(
      UCAL_ZONE_TYPE_CANONICAL_LOCATION, std::string(country).c_str(), nullptr, status));
  if (U_FAILURE(status) != 0) return names;
  while (const char* name = zones->next(nullptr, status)) names.emplace_back(name);
  std::stable_partition(names.begin(), names.end(), [](std::string_view name) {
    return std::find(familiar_zones.begin(), familiar_zones.end(), name) != familiar_zones.end();
  });
  return names;
}

}  // namespace

Calendar local_time_at(const Calendar& value, std::string_view place) {
  if (place.empty() || is_country_code(place) || !value.zone()) return value;
  const auto reading = read_zone(place, value);
  if (!reading) return value;
  const auto local = value.in_zone(reading->minutes);
  return local ? *local : value;
}

std::string zone_abbreviation(const Calendar& value, std::string_view place) {
  std::vector<std::string> candidates =
      is_country_code(place) ? zones_of_country(place) : std::vector{std::string(place)};
  candidates.insert(candidates.end(), familiar_zones.begin(), familiar_zones.end());
  for (const std::string& name : candidates) {
    const auto reading = read_zone(name, value);
    if (reading && reading->minutes == value.zone()) return abbreviation_of(*reading);
  }
  return "";
}

}  // namespace xsparql
