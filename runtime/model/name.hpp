#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "runtime/model/item.hpp"

namespace xsparql {

// An interned QName. Making one takes a lock and a hash look-up; reading and comparing do not.
// The default name has three empty parts.
class Name {
 public:
  Name() = default;
  Name(std::string_view uri, std::string_view local, std::string_view prefix = {});
  static Name from_ids(std::uint32_t expanded, std::uint32_t prefix) {
    Name name;
    name.expanded_ = expanded;
    name.prefix_ = prefix;
    return name;
  }

  // The views last as long as the process.
  std::string_view uri() const;
  std::string_view local() const;
  std::string_view prefix() const;
  // prefix:local
  std::string lexical() const;
  // prefix:local, or Q{uri}local if it has a namespace and no prefix.
  std::string display() const;

  bool empty() const { return expanded_ == 0; }
  std::uint32_t expanded_id() const { return expanded_; }
  std::uint32_t prefix_id() const { return prefix_; }

  // Prefixes do not count.
  friend bool operator==(Name a, Name b) { return a.expanded_ == b.expanded_; }
  template <class State>
  friend State AbslHashValue(State state, Name name) {  // NOLINT(readability-identifier-naming)
    return State::combine(std::move(state), name.expanded_);
  }

 private:
  std::uint32_t expanded_ = 0;
  std::uint32_t prefix_ = 0;
};

inline Item qname_item(Name name) {
  return Item::scalar(Type::qname, name.expanded_id(), name.prefix_id());
}
inline Name qname_of(const Item& item) {
  return Name::from_ids(static_cast<std::uint32_t>(item.word()), item.extra());
}

struct LexicalName {
  std::string_view prefix;
  std::string_view local;
};
// Splits `local` or `prefix:local`. Nothing if the text is no QName.
std::optional<LexicalName> split_qname(std::string_view text);

struct BracedName {
  std::string_view uri;
  std::string_view local;
};
// Splits `Q{uri}local`. Nothing if the text has another form.
std::optional<BracedName> split_braced_name(std::string_view text);

// Prefixes and what they stand for, in the order of their first binding.
class Namespaces {
 public:
  using Binding = std::pair<std::string, std::string>;

  void bind(std::string_view prefix, std::string_view uri);
  void unbind(std::string_view prefix);
  // The empty prefix finds the default namespace, if one is bound.
  std::optional<std::string_view> find(std::string_view prefix) const;
  const std::vector<Binding>& bindings() const { return bindings_; }

 private:
  std::vector<Binding> bindings_;
};

}  // namespace xsparql
