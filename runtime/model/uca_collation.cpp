#include "runtime/model/uca_collation.hpp"

#include <unicode/uchar.h>
#include <unicode/ucol.h>
#include <unicode/uloc.h>
#include <unicode/unistr.h>
#include <unicode/usearch.h>

#include <algorithm>
#include <array>
#include <limits>
#include <map>
#include <vector>

#include "runtime/model/error.hpp"

namespace xsparql {
namespace {

bool succeeded(UErrorCode status) { return U_SUCCESS(status) != 0; }

void check_collator(UErrorCode status) {
  if (!succeeded(status)) throw Error("FOCH0004", "the collation failed: {}", u_errorName(status));
}

std::int32_t collatable_size(std::string_view text) {
  if (text.size() > std::numeric_limits<std::int32_t>::max()) {
    throw FatalError(Error("XPDY0130", "a string of over 2 GiB cannot be collated"));
  }
  return static_cast<std::int32_t>(text.size());
}

icu::UnicodeString to_utf16(std::string_view text) {
  return icu::UnicodeString::fromUTF8({text.data(), collatable_size(text)});
}

std::size_t utf8_offset(const icu::UnicodeString& text, std::int32_t offset) {
  std::string before;
  return text.tempSubString(0, offset).toUTF8String(before).size();
}

class UcaCollation final : public Collation {
 public:
  explicit UcaCollation(icu::LocalUCollatorPointer owner) : collator_(std::move(owner)) {
    UErrorCode status = U_ZERO_ERROR;
    is_reordered_ = ucol_getReorderCodes(collator(), nullptr, 0, &status) > 0;
  }

  std::weak_ordering compare(std::string_view left, std::string_view right) const override {
    // ICU 72's quick comparison of Latin text overlooks reordered digits; its keys are right.
    if (is_reordered_) return key(left) <=> key(right);
    UErrorCode status = U_ZERO_ERROR;
    const int order = ucol_strcollUTF8(collator(), left.data(), collatable_size(left), right.data(),
                                       collatable_size(right), &status);
    check_collator(status);
    return order <=> 0;
  }

  std::string key(std::string_view text) const override {
    const icu::UnicodeString wide = to_utf16(text);
    const auto write = [&](std::string& bytes) {
      return static_cast<std::size_t>(ucol_getSortKey(collator(), wide.getBuffer(), wide.length(),
                                                      reinterpret_cast<std::uint8_t*>(bytes.data()),
                                                      collatable_size(bytes)));
    };
    std::string bytes(text.size() * 2 + 8, '\0');
    const std::size_t size = write(bytes);
    const bool was_cut = size > bytes.size();
    bytes.resize(size);
    if (was_cut) write(bytes);
    return bytes;
  }

  std::optional<Match> find(std::string_view text, std::string_view part,
                            Anchor anchor) const override {
    if (is_ignorable(part)) {
      const std::size_t at = anchor == Anchor::end ? text.size() : 0;
      return Match{at, at};
    }
    if (text.empty()) return std::nullopt;
    const std::optional<Match> match = search(to_utf16(text), to_utf16(part), anchor);
    if (!match || anchor == Anchor::anywhere) return match;
    const std::string_view beyond =
        anchor == Anchor::start ? text.substr(0, match->begin) : text.substr(match->end);
    return is_ignorable(beyond) ? match : std::nullopt;
  }

 private:
  const UCollator* collator() const { return collator_.getAlias(); }
  bool is_ignorable(std::string_view text) const { return std::is_eq(compare(text, "")); }

  // The match nearest to the anchor.
  std::optional<Match> search(const icu::UnicodeString& text, const icu::UnicodeString& part,
                              Anchor anchor) const {
    UErrorCode status = U_ZERO_ERROR;
    const icu::LocalUStringSearchPointer owner(
        usearch_openFromCollator(part.getBuffer(), part.length(), text.getBuffer(), text.length(),
                                 collator(), nullptr, &status));
    check_collator(status);
    UStringSearch* search = owner.getAlias();
    usearch_setAttribute(search, USEARCH_OVERLAP, USEARCH_ON, &status);
    const bool backwards = anchor == Anchor::end;
    std::int32_t at = backwards ? usearch_last(search, &status) : usearch_first(search, &status);
    while (at != USEARCH_DONE) {
      // ICU's search ignores some settings, such as caseLevel, so it finds too much.
      const std::int32_t length = usearch_getMatchedLength(search);
      if (ucol_strcoll(collator(), text.getBuffer() + at, length, part.getBuffer(),
                       part.length()) == UCOL_EQUAL) {
        return Match{utf8_offset(text, at), utf8_offset(text, at + length)};
      }
      at = backwards ? usearch_previous(search, &status) : usearch_next(search, &status);
    }
    check_collator(status);
    return std::nullopt;
  }

  icu::LocalUCollatorPointer collator_;
  bool is_reordered_ = false;
};

struct UcaSetting {
  std::string_view keyword;
  std::string_view value;
  UColAttribute attribute;
  UColAttributeValue setting;
};

constexpr auto uca_settings = std::to_array<UcaSetting>({
    {"strength", "primary", UCOL_STRENGTH, UCOL_PRIMARY},
    {"strength", "secondary", UCOL_STRENGTH, UCOL_SECONDARY},
    {"strength", "tertiary", UCOL_STRENGTH, UCOL_TERTIARY},
    {"strength", "quaternary", UCOL_STRENGTH, UCOL_QUATERNARY},
    {"strength", "identical", UCOL_STRENGTH, UCOL_IDENTICAL},
    {"strength", "1", UCOL_STRENGTH, UCOL_PRIMARY},
    {"strength", "2", UCOL_STRENGTH, UCOL_SECONDARY},
    {"strength", "3", UCOL_STRENGTH, UCOL_TERTIARY},
    {"strength", "4", UCOL_STRENGTH, UCOL_QUATERNARY},
    {"strength", "5", UCOL_STRENGTH, UCOL_IDENTICAL},
    {"alternate", "non-ignorable", UCOL_ALTERNATE_HANDLING, UCOL_NON_IGNORABLE},
    {"alternate", "shifted", UCOL_ALTERNATE_HANDLING, UCOL_SHIFTED},
    {"alternate", "blanked", UCOL_ALTERNATE_HANDLING, UCOL_SHIFTED},
    {"backwards", "yes", UCOL_FRENCH_COLLATION, UCOL_ON},
    {"backwards", "no", UCOL_FRENCH_COLLATION, UCOL_OFF},
    {"normalization", "yes", UCOL_NORMALIZATION_MODE, UCOL_ON},
    {"normalization", "no", UCOL_NORMALIZATION_MODE, UCOL_OFF},
    {"caseLevel", "yes", UCOL_CASE_LEVEL, UCOL_ON},
    {"caseLevel", "no", UCOL_CASE_LEVEL, UCOL_OFF},
    {"caseFirst", "upper", UCOL_CASE_FIRST, UCOL_UPPER_FIRST},
    {"caseFirst", "lower", UCOL_CASE_FIRST, UCOL_LOWER_FIRST},
    {"numeric", "yes", UCOL_NUMERIC_COLLATION, UCOL_ON},
    {"numeric", "no", UCOL_NUMERIC_COLLATION, UCOL_OFF},
});

std::vector<std::string_view> split_uca_list(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (std::size_t start = 0; start < text.size(); start += parts.back().size() + 1) {
    parts.push_back(text.substr(start, text.find(separator, start) - start));
  }
  return parts;
}

// Of a group of characters or a script. UCHAR_INVALID_CODE if there is none of that name.
std::int32_t reorder_code(std::string_view name) {
  if (name == "space") return UCOL_REORDER_CODE_SPACE;
  if (name == "punct") return UCOL_REORDER_CODE_PUNCTUATION;
  if (name == "symbol") return UCOL_REORDER_CODE_SYMBOL;
  if (name == "currency") return UCOL_REORDER_CODE_CURRENCY;
  if (name == "digit") return UCOL_REORDER_CODE_DIGIT;
  return u_getPropertyValueEnum(UCHAR_SCRIPT, std::string(name).c_str());
}

bool set_reordering(UCollator* collator, std::string_view names) {
  std::vector<std::int32_t> codes;
  for (const std::string_view name : split_uca_list(names, ',')) {
    codes.push_back(reorder_code(name));
    if (codes.back() == UCHAR_INVALID_CODE) return false;
  }
  UErrorCode status = U_ZERO_ERROR;
  ucol_setReorderCodes(collator, codes.data(), static_cast<std::int32_t>(codes.size()), &status);
  return succeeded(status);
}

bool has_uca_version(const UCollator* collator, std::string_view version) {
  std::array<std::uint8_t, U_MAX_VERSION_LENGTH> wanted{};
  std::array<std::uint8_t, U_MAX_VERSION_LENGTH> actual{};
  u_versionFromString(wanted.data(), std::string(version).c_str());
  ucol_getUCAVersion(collator, actual.data());
  return wanted == actual;
}

// ICU's name for a language tag. Nothing if the tag is ill-formed.
std::optional<std::string> locale_of_tag(std::string_view tag) {
  std::array<char, ULOC_FULLNAME_CAPACITY> locale{};
  std::int32_t parsed = 0;
  UErrorCode status = U_ZERO_ERROR;
  uloc_forLanguageTag(std::string(tag).c_str(), locale.data(), locale.size() - 1, &parsed, &status);
  if (!succeeded(status) || parsed != collatable_size(tag)) return std::nullopt;
  return locale.data();
}

// Returns whether the parameter is understood.
bool apply_uca_parameter(UCollator* collator, std::string_view keyword, std::string_view value) {
  if (keyword == "fallback") return true;
  if (keyword == "lang") return locale_of_tag(value).has_value();
  if (keyword == "version") return has_uca_version(collator, value);
  if (keyword == "reorder") return set_reordering(collator, value);
  UErrorCode status = U_ZERO_ERROR;
  if (keyword == "maxVariable") {
    const std::int32_t group = reorder_code(value);
    if (group < UCOL_REORDER_CODE_FIRST) return false;
    ucol_setMaxVariable(collator, static_cast<UColReorderCode>(group), &status);
    return succeeded(status);
  }
  const auto* known = std::find_if(uca_settings.begin(), uca_settings.end(), [&](const auto& one) {
    return one.keyword == keyword && one.value == value;
  });
  if (known == uca_settings.end()) return false;
  ucol_setAttribute(collator, known->attribute, known->setting, &status);
  return succeeded(status);
}

}  // namespace

std::unique_ptr<Collation> open_uca_collation(std::string_view parameters) {
  std::map<std::string_view, std::string_view> values;  // Of a repeated keyword, the last.
  for (const std::string_view parameter : split_uca_list(parameters, ';')) {
    const std::string_view keyword = parameter.substr(0, parameter.find('='));
    values[keyword] = parameter.substr(std::min(keyword.size() + 1, parameter.size()));
  }
  const auto value_of = [&](std::string_view keyword) {
    const auto found = values.find(keyword);
    return found == values.end() ? std::string_view() : found->second;
  };

  UErrorCode status = U_ZERO_ERROR;
  const std::string locale = locale_of_tag(value_of("lang")).value_or("");
  icu::LocalUCollatorPointer owner(ucol_open(locale.c_str(), &status));
  if (!succeeded(status)) return nullptr;
  UCollator* collator = owner.getAlias();
  for (const auto& [keyword, value] : values) {
    if (!apply_uca_parameter(collator, keyword, value) && value_of("fallback") == "no") {
      return nullptr;
    }
  }
  // ICU has no `blanked`, which is `shifted` without the fourth level.
  if (value_of("alternate") == "blanked" && ucol_getStrength(collator) == UCOL_QUATERNARY) {
    ucol_setStrength(collator, UCOL_TERTIARY);
  }
  return std::make_unique<UcaCollation>(std::move(owner));
}

}  // namespace xsparql
