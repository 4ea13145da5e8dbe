#include "adapters/store/term_table.hpp"

#include <charconv>

#include "adapters/store/fixed_array.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/utf8.hpp"

namespace xsparql::store {
namespace {

constexpr std::size_t first_slot_count = 16;
// So that 32 bits of hash can reach every slot of a table that is at most three quarters full.
constexpr std::size_t most_terms = std::size_t{3} << 30U;
constexpr std::size_t most_text = (std::size_t{1} << (64 - TermClasses::id_bits)) - 1;

std::uint64_t entry_end(std::uint64_t entry) { return entry >> TermClasses::id_bits; }
std::uint32_t slot_hash(std::uint64_t slot) { return static_cast<std::uint32_t>(slot >> 32U); }
TermId slot_id(std::uint64_t slot) { return static_cast<TermId>(slot); }

FlatArray<std::uint64_t> zero_words(std::size_t count) {
  FlatArray<std::uint64_t> words = fixed_array<std::uint64_t>(count);
  std::fill(words.begin(), words.end(), 0);
  return words;
}

}  // namespace

TermTable::TermTable() : arrays_{.entries = zero_words(1), .slots = zero_words(first_slot_count)} {}

TermTable::TermTable(TermClasses classes, Arrays arrays, std::string label_prefix)
    : classes_(std::move(classes)),
      arrays_(std::move(arrays)),
      groups_(std::make_unique<Groups>(end_id() / Groups::size + 1, std::move(label_prefix))) {}

ClassId TermTable::class_of(TermId id) const {
  return arrays_.entries.unchecked()[id] & ((1U << TermClasses::id_bits) - 1);
}

std::string_view TermTable::text_of(TermId id) const {
  const std::uint64_t* entries = arrays_.entries.unchecked();
  const char* text = arrays_.text.unchecked();
  return {text + entry_end(entries[id - 1]), text + entry_end(entries[id])};
}

bool TermTable::is(TermId id, std::string_view text, ClassId identity) const {
  return text_of(id) == text && classes_.identity(class_of(id)) == identity;
}

TermView TermTable::term(TermId id) const {
  if (id == no_term) return {};
  if (groups_) {
    check(id);
    if (class_of(id) == TermClasses::blank) {
      return TermView::blank(groups_->labels[id / Groups::size][id % Groups::size]);
    }
  }
  TermView view = classes_.shape(class_of(id));
  view.text = text_of(id);
  return view;
}

std::size_t TermTable::probe(const Key& key) const {
  const std::size_t mask = arrays_.slots.size() - 1;
  for (std::size_t step = 0; step <= mask; ++step) {
    const std::size_t index = (key.hash + step) & mask;
    const std::uint64_t slot = arrays_.slots[index];
    if (slot_id(slot) == no_term) return index;
    if (slot_hash(slot) != key.hash) continue;
    if (groups_) check(slot_id(slot));
    if (is(slot_id(slot), key.text, key.identity)) return index;
  }
  arrays_.slots.fail("the hash table has no free slot");
}

TermId TermTable::find(const TermView& term) const {
  if (term.kind == TermKind::none) return no_term;
  if (groups_ && term.kind == TermKind::blank) return find_by_label(term.text);
  const std::optional<ClassId> identity = classes_.find_identity(term);
  return identity ? slot_id(arrays_.slots[probe({term.text, *identity})]) : no_term;
}

TermTable::Key TermTable::key_to_intern(const TermView& term) {
  const ClassId term_class = classes_.intern(term);
  return {term.text, classes_.identity(term_class), term_class};
}

// Hashing runs some terms ahead of probing, so that their slots are in the cache by then.
void TermTable::intern(const TermBatch& terms, FlatArray<TermId>& ids) {
  constexpr std::size_t lead = 32;
  std::array<std::optional<Key>, lead> waiting;
  std::size_t next = 0;
  const auto advance = [&]() -> std::optional<Key>& {
    std::optional<Key>& oldest = waiting[next++ % lead];
    if (oldest) ids.push_back(intern(*oldest));
    return oldest;
  };
  terms.for_each([&](const TermView& term) {
    const Key& key = advance().emplace(key_to_intern(term));
    __builtin_prefetch(arrays_.slots.unchecked() + (key.hash & (arrays_.slots.size() - 1)));
  });
  for (std::size_t i = 0; i < lead; ++i) advance();
}

TermId TermTable::intern(const Key& key) {
  while (end_id() * 4 > arrays_.slots.size() * 3) grow_slots();
  const std::size_t index = probe(key);
  if (const TermId known = slot_id(arrays_.slots[index]); known != no_term) return known;

  const TermId id = append(key.text, key.term_class);
  arrays_.slots.set(index, std::uint64_t{key.hash} << 32U | id);
  has_labels_ |= key.term_class == TermClasses::blank;
  return id;
}

TermId TermTable::append(std::string_view text, ClassId term_class) {
  if (end_id() == most_terms || arrays_.text.size() + text.size() > most_text) {
    throw FatalError(Error("", "a dataset has more than {} terms, or 1 TiB of text", most_terms));
  }
  arrays_.text.append(text);
  const std::uint64_t entry = arrays_.text.size() << TermClasses::id_bits | term_class;
  arrays_.entries.append({&entry, 1});
  return static_cast<TermId>(end_id() - 1);
}

// The slots keep enough of each hash that no text is read again.
void TermTable::grow_slots() {
  FlatArray<std::uint64_t> grown = zero_words(arrays_.slots.size() * 2);
  const std::size_t mask = grown.size() - 1;
  for (const std::uint64_t slot : arrays_.slots.all()) {
    if (slot == 0) continue;
    std::size_t index = slot_hash(slot) & mask;
    while (grown[index] != 0) index = (index + 1) & mask;
    grown[index] = slot;
  }
  arrays_.slots = std::move(grown);
}

TermTable TermTable::without_labels() const {
  TermTable copy;
  for (TermId id = 1; id < end_id(); ++id) {
    if (class_of(id) == TermClasses::blank) {
      copy.append({}, TermClasses::blank);
    } else {
      copy.intern(copy.key_to_intern(term(id)));
    }
  }
  return copy;
}

void TermTable::check(TermId id) const {
  if (id >= end_id()) arrays_.entries.fail("an id is out of range");
  groups_->checked.ensure(id / Groups::size, [&] { check_group(id / Groups::size); });
}

void TermTable::check_group(std::size_t group) const {
  const std::size_t first = std::max<std::size_t>(group * Groups::size, 1);
  const std::size_t last = std::min((group + 1) * Groups::size, end_id());
  const auto entries = arrays_.entries.between(first - 1, last);
  const auto text = arrays_.text.between(entry_end(entries.front()), entry_end(entries.back()));
  if (!std::is_sorted(entries.begin(), entries.end(),
                      [](auto a, auto b) { return entry_end(a) < entry_end(b); })) {
    arrays_.entries.fail("an offset is out of range");
  }
  const bool is_utf8 = utf8::first_invalid({text.data(), text.size()}) == std::string_view::npos;
  for (auto id = static_cast<TermId>(first); id < last; ++id) {
    if (class_of(id) >= classes_.size()) arrays_.entries.fail("a term has an unknown datatype");
    const std::string_view own = text_of(id);
    if (!is_utf8 || (!own.empty() && utf8::is_continuation(own.front()))) {
      arrays_.text.fail("a term is not UTF-8");
    }
    if (class_of(id) != TermClasses::blank) continue;
    std::vector<std::string>& labels = groups_->labels[group];
    labels.resize(Groups::size);
    labels[id % Groups::size] = groups_->label_prefix + std::to_string(id);
  }
}

TermId TermTable::find_by_label(std::string_view label) const {
  if (!label.starts_with(groups_->label_prefix)) return no_term;
  TermId id = no_term;
  std::from_chars(label.data() + groups_->label_prefix.size(), label.data() + label.size(), id);
  return id < end_id() && term(id) == TermView::blank(label) ? id : no_term;
}

}  // namespace xsparql::store
