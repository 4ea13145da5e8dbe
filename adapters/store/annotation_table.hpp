#pragma once

#include <absl/container/flat_hash_map.h>

#include <memory>
#include <vector>

#include "adapters/store/column.hpp"
#include "adapters/store/once_flags.hpp"
#include "runtime/sources/dataset.hpp"

namespace xsparql::store {

// The different annotations of a dataset, all of one domain. The default table has none.
class AnnotationTable {
 public:
  // As a store file has them: canonical texts, and where each starts, then where the last ends.
  struct Texts {
    Column<std::uint64_t> starts;
    Column<char> text;
  };

  AnnotationTable() = default;
  AnnotationTable(const annotations::Domain* domain, std::vector<Item> values)
      : domain_(domain), size_(values.size()), values_(std::move(values)) {}
  // Parses them as they are asked for. `now` is as in Notation.
  AnnotationTable(const annotations::Domain& domain, Texts texts, Item now);

  const annotations::Domain* domain() const { return domain_; }
  std::size_t size() const { return size_; }
  const Item& at(AnnotationId id) const { return unparsed_ ? parsed(id) : values_[id]; }
  Texts texts() const;

 private:
  struct Unparsed {
    static constexpr std::size_t group_size = 32;
    Unparsed(Texts all, Item run_start, std::size_t count)
        : texts(std::move(all)), now(std::move(run_start)), is_parsed(count), groups(count) {}

    Texts texts;
    Item now;
    OnceFlags is_parsed;
    std::vector<std::vector<Item>> groups;
  };

  const Item& parsed(AnnotationId id) const;
  Item parse_stored(std::size_t id) const;

  const annotations::Domain* domain_ = nullptr;
  std::size_t size_ = 0;
  std::vector<Item> values_;
  std::unique_ptr<Unparsed> unparsed_;  // Null in memory.
};

// Numbers annotations from 0. Values of different domains differ, even if they are equal.
class AnnotationInterner {
 public:
  AnnotationId intern(const Item& annotation);
  std::size_t size() const { return values_.size(); }
  std::vector<Item> take() &&;

 private:
  struct Hash {
    std::size_t operator()(const Item& annotation) const { return annotations::hash(annotation); }
  };
  struct Same {
    bool operator()(const Item& a, const Item& b) const {
      return &annotations::domain_of(a) == &annotations::domain_of(b) && annotations::equal(a, b);
    }
  };

  std::vector<Item> values_;
  absl::flat_hash_map<Item, AnnotationId, Hash, Same> ids_;
  AnnotationId last_ = 0;
};

}  // namespace xsparql::store
