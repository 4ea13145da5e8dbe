#pragma once

#include <absl/container/flat_hash_map.h>

#include <array>
#include <forward_list>
#include <optional>
#include <string>
#include <vector>

#include "runtime/model/term.hpp"

namespace xsparql::store {

using ClassId = std::uint32_t;

// Numbers all that terms have besides their text: IRI, blank node, each datatype, each language
// tag.
class TermClasses {
 public:
  static constexpr ClassId iri = 0;
  static constexpr ClassId blank = 1;
  static constexpr ClassId first_literal = 2;
  static constexpr unsigned id_bits = 24;

  TermClasses();

  std::size_t size() const { return classes_.size(); }
  // A term of the class, with no text.
  const TermView& shape(ClassId id) const { return classes_[id].shape; }
  // The same for tags that differ only in case.
  ClassId identity(ClassId id) const { return classes_[id].identity; }

  ClassId intern(const TermView& term) {
    const std::optional<ClassId> known = find_as_spelled(term);
    return known ? *known : add(term);
  }
  std::optional<ClassId> find_identity(const TermView& term) const;

 private:
  struct Class {
    TermView shape;
    ClassId identity;
  };
  using ByName = absl::flat_hash_map<std::string_view, ClassId>;

  std::optional<ClassId> find_as_spelled(const TermView& term) const {
    if (term.kind != TermKind::literal) return term.kind == TermKind::blank ? blank : iri;
    if (term.type == Type::none) return find_by_name(term);
    const ClassId by_type = by_type_[static_cast<std::size_t>(term.type)];
    return by_type == 0 ? std::nullopt : std::optional(by_type);
  }
  std::optional<ClassId> find_by_name(const TermView& term) const;
  ClassId add(const TermView& literal);

  std::vector<Class> classes_;
  std::forward_list<std::string> names_;
  std::array<ClassId, static_cast<std::size_t>(Type::any_atomic) + 1> by_type_{};
  ByName by_datatype_;
  ByName by_language_;
};

}  // namespace xsparql::store
