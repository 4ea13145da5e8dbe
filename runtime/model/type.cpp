#include "runtime/model/type.hpp"

#include <absl/container/flat_hash_map.h>

#include <array>
#include <string>

#include "runtime/model/vocabulary.hpp"

namespace xsparql {
namespace {

struct TypeEntry {
  std::string_view name;
  Type base;
};

constexpr std::size_t atomic_type_count = static_cast<std::size_t>(Type::any_atomic) + 1;

// In the order of the enumeration.
constexpr std::array<TypeEntry, atomic_type_count> type_entries{{
    {"xs:", Type::none},
    {"xs:untypedAtomic", Type::any_atomic},
    {"xs:anyURI", Type::any_atomic},
    {"xs:string", Type::any_atomic},
    {"xs:normalizedString", Type::string},
    {"xs:token", Type::normalized_string},
    {"xs:language", Type::token},
    {"xs:NMTOKEN", Type::token},
    {"xs:Name", Type::token},
    {"xs:NCName", Type::name},
    {"xs:ID", Type::ncname},
    {"xs:IDREF", Type::ncname},
    {"xs:ENTITY", Type::ncname},
    {"xs:double", Type::any_atomic},
    {"xs:float", Type::any_atomic},
    {"xs:decimal", Type::any_atomic},
    {"xs:integer", Type::decimal},
    {"xs:nonPositiveInteger", Type::integer},
    {"xs:negativeInteger", Type::non_positive_integer},
    {"xs:long", Type::integer},
    {"xs:int", Type::xs_long},
    {"xs:short", Type::xs_int},
    {"xs:byte", Type::xs_short},
    {"xs:nonNegativeInteger", Type::integer},
    {"xs:positiveInteger", Type::non_negative_integer},
    {"xs:unsignedLong", Type::non_negative_integer},
    {"xs:unsignedInt", Type::unsigned_long},
    {"xs:unsignedShort", Type::unsigned_int},
    {"xs:unsignedByte", Type::unsigned_short},
    {"xs:boolean", Type::any_atomic},
    {"xs:duration", Type::any_atomic},
    {"xs:yearMonthDuration", Type::duration},
    {"xs:dayTimeDuration", Type::duration},
    {"xs:dateTime", Type::any_atomic},
    {"xs:dateTimeStamp", Type::date_time},
    {"xs:date", Type::any_atomic},
    {"xs:time", Type::any_atomic},
    {"xs:gYearMonth", Type::any_atomic},
    {"xs:gYear", Type::any_atomic},
    {"xs:gMonthDay", Type::any_atomic},
    {"xs:gDay", Type::any_atomic},
    {"xs:gMonth", Type::any_atomic},
    {"xs:hexBinary", Type::any_atomic},
    {"xs:base64Binary", Type::any_atomic},
    {"xs:QName", Type::any_atomic},
    {"xs:NOTATION", Type::any_atomic},
    {"xs:numeric", Type::any_atomic},
    {"xs:error", Type::any_atomic},
    {"xs:anyAtomicType", Type::none},
}};

const TypeEntry& entry_of(Type type) { return type_entries.at(static_cast<std::size_t>(type)); }
std::string_view local_name_of(Type type) { return entry_of(type).name.substr(3); }

}  // namespace

bool derives_from(Type type, Type ancestor) {
  if (type == ancestor || type == Type::error) return true;
  if (ancestor == Type::any_atomic) return is_atomic(type);
  if (ancestor == Type::numeric) return is_numeric(type);
  while (is_atomic(type) && type != ancestor) type = entry_of(type).base;
  return type == ancestor;
}

Type primitive_type(Type type) {
  while (type != Type::any_atomic && entry_of(type).base != Type::any_atomic) {
    type = entry_of(type).base;
  }
  return type;
}

std::string_view type_name(Type type) { return entry_of(type).name; }

std::string_view datatype_iri(Type type) {
  static const auto iris = [] {
    std::array<std::string, atomic_type_count> all;
    for (std::size_t i = 0; i < all.size(); ++i) {
      all[i] = std::string(vocabulary::xsd).append(local_name_of(static_cast<Type>(i)));
    }
    return all;
  }();
  return iris.at(static_cast<std::size_t>(type));
}

Type find_atomic_type(std::string_view local_name) {
  static const auto types = [] {
    absl::flat_hash_map<std::string_view, Type> all;
    for (std::size_t i = 1; i < atomic_type_count; ++i) {
      all.emplace(local_name_of(static_cast<Type>(i)), static_cast<Type>(i));
    }
    return all;
  }();
  const auto found = types.find(local_name);
  return found == types.end() ? Type::none : found->second;
}

Type find_datatype(std::string_view iri) {
  if (!iri.starts_with(vocabulary::xsd)) return Type::none;
  const Type type = find_atomic_type(iri.substr(vocabulary::xsd.size()));
  return type < Type::notation ? type : Type::none;
}

}  // namespace xsparql
