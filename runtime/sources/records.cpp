#include "runtime/sources/records.hpp"

#include <unicode/normalizer2.h>

#include "runtime/model/characters.hpp"
#include "runtime/model/utf8.hpp"
#include "runtime/sources/context.hpp"

namespace xsparql {
namespace {

// The same for names that differ only in padding, case or Unicode normal form.
std::string loose_column_name(std::string_view name) {
  name = trim_space(name);
  if (utf8::is_ascii(name)) return ascii_lower(name);
  UErrorCode status = U_ZERO_ERROR;
  const icu::Normalizer2* decomposer = icu::Normalizer2::getNFDInstance(status);
  if (U_FAILURE(status) != 0) throw Error("", "ICU lacks its data for normal forms");
  icu::UnicodeString text = decomposer->normalize(icu::UnicodeString::fromUTF8(name), status);
  // Folding can undo the normal form.
  std::string loose;
  decomposer->normalize(text.foldCase(), status).toUTF8String(loose);
  return loose;
}

}  // namespace

bool Columns::add(const std::string& name) {
  if (!exact_.emplace(name, names_.size()).second) return false;
  const auto [entry, is_new] = loose_.emplace(loose_column_name(name), names_.size());
  if (!is_new) entry->second = ambiguous;
  names_.push_back(name);
  return true;
}

std::optional<std::size_t> Columns::find(std::string_view name) const {
  if (const auto found = exact_.find(name); found != exact_.end()) return found->second;
  const auto found = loose_.find(loose_column_name(name));
  if (found == loose_.end() || found->second == ambiguous) return std::nullopt;
  return found->second;
}

bool next_record(RecordReader& reader, Context& context) {
  while (true) {
    try {
      return reader.next();
    } catch (const BadRecord& fault) {
      auto& policy = context.state<BadRecordPolicy>();
      if (!policy.skips) throw;
      ++policy.skipped;
      context.warn(fault);
    }
  }
}

}  // namespace xsparql
