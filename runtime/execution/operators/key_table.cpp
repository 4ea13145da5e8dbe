#include "runtime/execution/operators/key_table.hpp"

#include <bit>
#include <limits>

#include "runtime/model/compare.hpp"
#include "runtime/model/error.hpp"

namespace xsparql::execution {
namespace {

constexpr KeyCode absent_code = no_term;
constexpr KeyCode first_foreign_code = KeyCode{1} << 32U;

// Its high half is the good one. The set mixes that again, with its own seed.
std::uint64_t mix(std::uint64_t hash, KeyCode code) {
  constexpr std::uint64_t golden_ratio = 0x9E3779B97F4A7C15;
  return (std::rotl(hash, 32) ^ code) * golden_ratio;
}

}  // namespace

std::optional<KeyCode> TermCoder::find(const Item& term) const {
  if (term.is_absent()) return absent_code;
  if (term.type() == Type::annotation) return find(to_term(term));
  if (const TermId id = home_ ? home_->id_of(term) : no_term; id != no_term) return id;
  const auto found = others_.find(term);
  return found == others_.end() ? std::nullopt : std::optional(found->second);
}

KeyCode TermCoder::add_foreign(const Item& term) {
  // Once a term has a code of our own, a dictionary that holds it would give it a second one.
  if (!home_ && others_.empty() && term.type() == Type::stored_term) {
    home_ = Ref(&term.object<Dictionary>());
  }
  if (const std::optional<KeyCode> code = find(term)) return *code;
  const KeyCode code = first_foreign_code + others_.size();
  others_.emplace(to_term(term), code);
  return code;
}

std::size_t ValueCoder::Hash::operator()(const Item& value) const {
  return has_floats ? hash_value_among_floats(value, collation) : hash_value(value, collation);
}

bool ValueCoder::Equal::operator()(const Item& a, const Item& b) const {
  return same_value(a, b, collation);
}

KeyCode ValueCoder::add(const Item& value) {
  if (value.is_absent()) return absent_code;
  if (value.type() == Type::xs_float && !codes_.hash_function().has_floats) rehash_for_floats();
  return codes_.try_emplace(value, codes_.size() + 1).first->second;
}

void ValueCoder::rehash_for_floats() {
  const Equal equal = codes_.key_eq();
  const Hash hash{.collation = equal.collation, .has_floats = true};
  codes_ = Codes(codes_.begin(), codes_.end(), codes_.size(), hash, equal);
}

KeyTable KeyTable::of_terms(std::size_t width) {
  KeyTable table;
  table.coders_.resize(width);
  return table;
}

KeyTable KeyTable::of_values(std::span<const Collation* const> collations) {
  KeyTable table;
  for (const Collation* collation : collations) table.coders_.emplace_back(ValueCoder(collation));
  return table;
}

bool KeyTable::SameRow::operator()(const Known& known, const Candidate& candidate) const {
  if (known.hash != candidate.hash) return false;
  const KeyCode* first = candidate.codes.data() + (known.number * candidate.width);
  const std::span<const KeyCode> last = candidate.codes.last(candidate.width);
  return std::mismatch(last.begin(), last.end(), first).first == last.end();
}

KeyTable::Entry KeyTable::add(std::span<const Item> row, std::size_t partition) {
  const std::size_t width = coders_.size() + 1;
  const std::size_t count = rows_.size();
  if (count == std::numeric_limits<std::uint32_t>::max()) {
    throw FatalError(Error("XPDY0130", "there are more than {} groups or distinct rows", count));
  }
  if (codes_.size() == count * width) codes_.extend(width);
  KeyCode* codes = &codes_[count * width];
  std::uint64_t hash = *codes++ = partition;
  for (std::size_t i = 0; i < coders_.size(); ++i) {
    codes[i] = std::visit([&](auto& coder) { return coder.add(row[i]); }, coders_[i]);
    hash = mix(hash, codes[i]);
  }
  const Candidate candidate{static_cast<std::uint32_t>(hash >> 32U), codes_, width};
  const auto found = rows_.lazy_emplace(candidate, [&](const auto& construct) {
    construct(Known{candidate.hash, static_cast<std::uint32_t>(count)});
  });
  const bool is_new = rows_.size() > count;
  return {is_new ? count : found->number, is_new};
}

}  // namespace xsparql::execution
