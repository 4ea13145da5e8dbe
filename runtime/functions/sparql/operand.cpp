#include "runtime/functions/sparql/operand.hpp"

#include "runtime/model/atomize.hpp"
#include "runtime/model/cast.hpp"

namespace xsparql::sparql {

TermView Operand::shape_of(const Item& item) {
  const Type type = item.type();
  if (is_term(type)) return view_of(item);
  if (type == Type::any_uri) return TermView::iri(item.text());
  if (type == Type::untyped_atomic) return TermView::literal(item.text());
  if (is_atomic(type)) return TermView::literal(is_textual(type) ? item.text() : "", type);
  if (type == Type::annotation) {
    return {.kind = TermKind::literal, .datatype = item.object<AnnotationValue>().datatype()};
  }
  return {};
}

Item Operand::spelling() const {
  if (item_->type() == Type::stored_term) {
    return Item::of_text(Type::string, text(), item_->object<Dictionary>());
  }
  return is_error() ? Item() : string_item(*item_);
}

Item Operand::value() const {
  if (!has_value_space(type())) return {};
  return is_term(item_->type()) ? try_parse(text(), type()) : *item_;
}

}  // namespace xsparql::sparql
