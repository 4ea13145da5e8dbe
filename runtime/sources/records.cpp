#include "runtime/sources/records.hpp"

#include "runtime/model/characters.hpp"
#include "runtime/sources/context.hpp"

namespace xsparql {

bool Columns::add(const std::string& name) {
  if (!exact_.emplace(name, names_.size()).second) return false;
  const auto [entry, is_new] = loose_.emplace(ascii_lower(trim_space(name)), names_.size());
  if (!is_new) entry->second = ambiguous;
  names_.push_back(name);
  return true;
}

std::optional<std::size_t> Columns::find(std::string_view name) const {
  if (const auto found = exact_.find(name); found != exact_.end()) return found->second;
  const auto found = loose_.find(ascii_lower(trim_space(name)));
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
