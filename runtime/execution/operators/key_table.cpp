#include "runtime/execution/operators/key_table.hpp"

#include "runtime/model/compare.hpp"

namespace xsparql::execution {
namespace {

constexpr KeyCode absent_code = no_term;
constexpr KeyCode first_foreign_code = KeyCode{1} << 32U;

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
  table.columns_.resize(std::max<std::size_t>(width, 1));
  return table;
}

KeyTable KeyTable::of_values(std::span<const Collation* const> collations) {
  KeyTable table;
  for (const Collation* collation : collations) table.columns_.push_back({ValueCoder(collation)});
  return table;
}

KeyTable::Entry KeyTable::add(std::span<const Item> row, std::size_t partition) {
  Entry entry{partition, false};
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    Column& column = columns_[i];
    const KeyCode code =
        row.empty() ? absent_code
                    : std::visit([&](auto& coder) { return coder.add(row[i]); }, column.coder);
    const auto [found, is_new] =
        column.numbers.try_emplace(std::pair(entry.number, code), column.numbers.size());
    entry = {found->second, is_new};
  }
  return entry;
}

}  // namespace xsparql::execution
