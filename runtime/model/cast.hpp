#pragma once

#include <string>
#include <string_view>

#include "runtime/model/name.hpp"

namespace xsparql {

// Casts an atomic value by XPath's rules, and throws their errors. The namespaces are needed only
// to make a QName from text.
Item cast(const Item& value, Type target, const Namespaces* namespaces = nullptr);
// The same, but a failure gives an absent item, and costs no exception.
Item try_cast(const Item& value, Type target, const Namespaces* namespaces = nullptr);
// The value that a lexical form has in a type, or an absent item.
Item try_parse(std::string_view text, Type type);
// Whether it has one. A plain number is told without being read.
bool is_lexical_form(std::string_view text, Type type);

// Appends what casting an atomic value to xs:string gives.
void append_canonical(std::string& text, const Item& value);

// Of a value of any numeric type.
double to_double(const Item& number);
// Of a value of any integer type. One that does not fit gives the nearest that does.
std::int64_t to_int64_saturated(const Item& integer);

}  // namespace xsparql
