#include "adapters/store/term_classes.hpp"

#include "runtime/model/characters.hpp"
#include "runtime/model/error.hpp"

namespace xsparql::store {

TermClasses::TermClasses() : classes_{{TermView::iri({}), iri}, {TermView::blank({}), blank}} {}

std::optional<ClassId> TermClasses::find_by_name(const TermView& term) const {
  const ByName& known = term.language.empty() ? by_datatype_ : by_language_;
  const auto found = known.find(term.language.empty() ? term.datatype : term.language);
  return found == known.end() ? std::nullopt : std::optional(found->second);
}

std::optional<ClassId> TermClasses::find_identity(const TermView& term) const {
  if (const std::optional<ClassId> id = find_as_spelled(term)) return identity(*id);
  if (term.language.empty()) return std::nullopt;
  return find_by_name(TermView::tagged({}, ascii_lower(term.language)));
}

ClassId TermClasses::add(const TermView& literal) {
  // The tag in lower case is the identity of all its spellings.
  const std::string lower = ascii_lower(literal.language);
  const std::optional<ClassId> folded =
      lower == literal.language ? std::nullopt : std::optional(intern(TermView::tagged({}, lower)));
  if (classes_.size() == std::size_t{1} << id_bits) {
    throw FatalError(Error("", "a dataset has more than {} datatypes and language tags", size()));
  }
  const auto id = static_cast<ClassId>(classes_.size());
  TermView shape;
  if (!literal.language.empty()) {
    shape = TermView::tagged({}, names_.emplace_front(literal.language));
    by_language_.emplace(shape.language, id);
  } else if (literal.type != Type::none) {
    shape = TermView::literal({}, literal.type);
    by_type_[static_cast<std::size_t>(literal.type)] = id;
  } else {
    shape = {.kind = TermKind::literal, .datatype = names_.emplace_front(literal.datatype)};
    by_datatype_.emplace(shape.datatype, id);
  }
  classes_.push_back({shape, folded.value_or(id)});
  return id;
}

}  // namespace xsparql::store
