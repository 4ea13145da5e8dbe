#pragma once

#include <cstdint>
#include <string_view>

namespace xsparql {

// What an item is. The tests below rely on the order.
enum class Type : std::uint8_t {
  none,

  untyped_atomic,
  any_uri,
  string,
  normalized_string,
  token,
  language,
  nmtoken,
  name,
  ncname,
  id,
  idref,
  entity,

  xs_double,
  xs_float,
  decimal,
  integer,
  non_positive_integer,
  negative_integer,
  xs_long,
  xs_int,
  xs_short,
  xs_byte,
  non_negative_integer,
  positive_integer,
  unsigned_long,
  unsigned_int,
  unsigned_short,
  unsigned_byte,

  boolean,

  duration,
  year_month_duration,
  day_time_duration,

  date_time,
  date_time_stamp,
  date,
  time,
  g_year_month,
  g_year,
  g_month_day,
  g_day,
  g_month,

  hex_binary,
  base64_binary,
  qname,

  // No item has one of these four as its own type.
  notation,
  numeric,
  error,
  any_atomic,

  iri,
  blank,
  literal,
  stored_term,

  node,
  function,
  map,
  array,
  annotation,
  graph,
  dataset,   // The active dataset and graph. Programs never see one.
  internal,  // The items of a Sequence. Nothing else sees one.
};

constexpr bool is_among(Type type, Type first, Type last) { return type >= first && type <= last; }
constexpr bool is_atomic(Type t) { return is_among(t, Type::untyped_atomic, Type::any_atomic); }
// xs:untypedAtomic, xs:anyURI and the string types: those that compare as strings.
constexpr bool is_textual(Type t) { return is_among(t, Type::untyped_atomic, Type::entity); }
constexpr bool is_string(Type t) { return is_among(t, Type::string, Type::entity); }
constexpr bool is_numeric(Type t) { return is_among(t, Type::xs_double, Type::unsigned_byte); }
constexpr bool is_floating(Type t) { return is_among(t, Type::xs_double, Type::xs_float); }
constexpr bool is_decimal(Type t) { return is_among(t, Type::decimal, Type::unsigned_byte); }
constexpr bool is_integer(Type t) { return is_among(t, Type::integer, Type::unsigned_byte); }
constexpr bool is_duration(Type t) { return is_among(t, Type::duration, Type::day_time_duration); }
constexpr bool is_calendar(Type t) { return is_among(t, Type::date_time, Type::g_month); }
// Numbers, booleans, durations, dates and times: the types whose RDF literals are read by value.
constexpr bool has_value_space(Type t) { return is_among(t, Type::xs_double, Type::g_month); }
constexpr bool is_binary(Type t) { return is_among(t, Type::hex_binary, Type::base64_binary); }
constexpr bool is_term(Type t) { return is_among(t, Type::iri, Type::stored_term); }
constexpr bool is_callable(Type t) { return is_among(t, Type::function, Type::array); }

// The rest are about atomic types only.
bool derives_from(Type type, Type ancestor);
// The ancestor just below xs:anyAtomicType: xs:decimal for xs:int.
Type primitive_type(Type type);
// "xs:dateTime"
std::string_view type_name(Type type);
// "http://www.w3.org/2001/XMLSchema#dateTime"
std::string_view datatype_iri(Type type);
// From "dateTime". Type::none if there is no such type.
Type find_atomic_type(std::string_view local_name);
// From an IRI. Type::none unless it names an XSD type that can have values.
Type find_datatype(std::string_view iri);

}  // namespace xsparql
