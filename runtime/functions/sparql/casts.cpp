#include "runtime/functions/sparql/casts.hpp"

#include "runtime/functions/families.hpp"
#include "runtime/functions/sparql/operand.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/cast.hpp"

// The constructor functions, section 17.5 of SPARQL 1.1, for every type that it compares by value.
namespace xsparql::sparql {
namespace {

bool is_cast_target(Type type) { return type == Type::string || has_value_space(type); }

// Unlike STR, this gives a value's canonical form.
Outcome cast_to_string(const Operand& source) {
  if (source.kind() == TermKind::blank) return std::nullopt;
  const Item value = source.value();
  return value.is_absent() ? source.spelling() : string_item(value);
}

Outcome cast_operand(const Operand& source, const Operand& datatype) {
  const Type target = find_datatype(datatype.text());
  if (!is_cast_target(target)) return std::nullopt;
  if (target == Type::string) return cast_to_string(source);
  if (is_string(source.type())) return try_parse(source.text(), target);
  const Item value = source.value();
  return value.is_absent() ? value : try_cast(value, target);
}

}  // namespace

bool is_cast(std::string_view iri) { return is_cast_target(find_datatype(iri)); }

void add_casts(FunctionLibrary& library) { library.add<cast_operand>({.name = "sparql:cast"}); }

}  // namespace xsparql::sparql
