#pragma once

#include <limits>

#include "runtime/model/error.hpp"
#include "runtime/model/flat_array.hpp"
#include "runtime/model/term.hpp"

namespace xsparql::store {

// Copies of terms that wait for their ids.
class TermBatch {
 public:
  void add(const TermView& term) {
    Shape& shape = *shapes_.extend(1);
    shape.text_size = term.text.size();
    shape.qualifier_size = 0;
    shape.kind = term.kind;
    shape.type = term.type;
    shape.is_tagged = !term.language.empty();
    text_.append(term.text);
    if (term.kind != TermKind::literal || term.type != Type::none) return;
    const std::string_view qualifier = shape.is_tagged ? term.language : term.datatype;
    if (qualifier.size() > std::numeric_limits<std::uint32_t>::max()) {
      throw FatalError(Error("", "a datatype or language tag is longer than the limit of 4 GiB"));
    }
    shape.qualifier_size = static_cast<std::uint32_t>(qualifier.size());
    text_.append(qualifier);
  }
  void append(const TermBatch& other) {
    shapes_.append(other.shapes_);
    text_.append(other.text_);
  }
  void clear() {
    shapes_.truncate(0);
    text_.truncate(0);
  }
  std::size_t bytes() const { return text_.size() + (shapes_.size() * sizeof(Shape)); }

  // In order. A literal of an XSD type comes without its datatype's IRI.
  template <class Visit>
  void for_each(Visit visit) const {
    const char* at = text_.data();
    for (const Shape& shape : shapes_) {
      TermView term{.kind = shape.kind, .type = shape.type, .text = {at, shape.text_size}};
      (shape.is_tagged ? term.language : term.datatype) = {at + shape.text_size,
                                                           shape.qualifier_size};
      at += shape.text_size + shape.qualifier_size;
      visit(term);
    }
  }

 private:
  // Its text is followed by its language tag, or by a datatype that is not of XSD.
  struct Shape {
    std::size_t text_size;
    std::uint32_t qualifier_size;
    TermKind kind;
    Type type;
    bool is_tagged;
  };

  FlatArray<Shape> shapes_;
  FlatArray<char> text_;
};

}  // namespace xsparql::store
