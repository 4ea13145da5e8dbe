#pragma once

#include <memory>

#include "adapters/store/column.hpp"
#include "adapters/store/once_flags.hpp"
#include "adapters/store/term_batch.hpp"
#include "adapters/store/term_classes.hpp"

namespace xsparql::store {

// The dictionary: terms numbered from 1, in the order in which they came.
class TermTable {
 public:
  struct Arrays {
    // By id: where its text ends, above the bits of its class. It starts where the last one ends.
    Column<std::uint64_t> entries;
    Column<char> text;
    // A hash table with linear probing: 32 bits of a term's hash above its id, or 0 if free.
    Column<std::uint64_t> slots;
  };

  TermTable();
  // Of a store file, whose blank nodes have no text: each is labelled by the prefix and its id.
  TermTable(TermClasses classes, Arrays arrays, std::string label_prefix);

  // One past the greatest id.
  std::size_t end_id() const { return arrays_.entries.size(); }
  TermView term(TermId id) const;
  TermId find(const TermView& term) const;
  // Not for a file's. It moves the text, so earlier views end. Appends the id of each term.
  void intern(const TermBatch& terms, FlatArray<TermId>& ids);

  const TermClasses& classes() const { return classes_; }
  const Arrays& arrays() const { return arrays_; }
  // Labels mean nothing outside their run, so a file takes a copy that has the same ids and none.
  bool has_labels() const { return has_labels_; }
  TermTable without_labels() const;

 private:
  // What a file's table learns as it is read, for a group of terms at a time.
  struct Groups {
    static constexpr std::size_t size = 128;
    Groups(std::size_t count, std::string prefix)
        : checked(count), labels(count), label_prefix(std::move(prefix)) {}

    OnceFlags checked;
    std::vector<std::vector<std::string>> labels;
    std::string label_prefix;
  };

  struct Key {
    std::string_view text;
    ClassId identity;
    ClassId term_class = identity;
    std::uint32_t hash = static_cast<std::uint32_t>(hash_bytes(text, identity));
  };

  Key key_to_intern(const TermView& term);
  TermId intern(const Key& key);

  ClassId class_of(TermId id) const;
  std::string_view text_of(TermId id) const;
  bool is(TermId id, std::string_view text, ClassId identity) const;
  // The slot that holds the term, or else the free one where it belongs.
  std::size_t probe(const Key& key) const;
  TermId append(std::string_view text, ClassId term_class);
  void grow_slots();

  void check(TermId id) const;
  void check_group(std::size_t group) const;
  TermId find_by_label(std::string_view label) const;

  TermClasses classes_;
  Arrays arrays_;
  std::unique_ptr<Groups> groups_;  // Null in memory.
  bool has_labels_ = false;
};

}  // namespace xsparql::store
