#include "adapters/sql/misfits.hpp"

#include "runtime/model/atomize.hpp"
#include "runtime/model/cast.hpp"
#include "runtime/model/characters.hpp"

namespace xsparql::sql {
namespace {

// What a cast says of the same slip.
std::string hint_of_cast(const Item& text, Type type) {
  if (type == Type::none) return {};
  try {
    cast(text, type);
  } catch (const Error& error) {
    return error.hint_text();
  }
  return {};
}

}  // namespace

void Misfits::report(const Item& value, const Expr& column, const Scope& scope) {
  if (value.is_absent()) return;
  const Item text = string_item(value);
  if (trim_space(text.text()).empty()) return;
  const BoundColumn bound = scope.find(column);
  const Source& source = scope.source(bound);
  if (!told_.emplace(source.span.file, source.span.begin, bound.index).second) return;
  const Column& declared = source.table->columns[bound.index];
  warn_(Error("", "{} cannot be converted to the type of the column {}, {}, so it matches no row",
              excerpt(text.text()), declared.name, declared.type_name)
            .at(column.span)
            .hint(hint_of_cast(text, declared.datatype)));
}

}  // namespace xsparql::sql
