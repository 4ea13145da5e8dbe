#pragma once

#include <string>
#include <string_view>

#include "runtime/model/sequence.hpp"

// How any item reads as an atomic value, a string or a truth value.
//
// An RDF term has two readings. A valid numeric, boolean, date, time or duration literal atomizes
// to its value, and any other term to its text, untyped. Its string is always its own spelling.
namespace xsparql {

// Of anything but an array, which may give several values.
Item atomize_item(const Item& item);
Sequence atomize(const Sequence& items);
// The same, but terms and annotations stay, for callers that choose between their readings.
Sequence atomize_keeping_terms(const Sequence& items);
// The one value that atomize_keeping_terms() gives, or an absent item. More are a type error in
// the operand that `role` names.
Item single_value(const Sequence& items, std::string_view role);

// fn:string, as an xs:string. It shares the text where it can.
Item string_item(const Item& item);
std::string string_of(const Item& item);
void append_string(std::string& text, const Item& item);
// The strings of the atomized items, with a space between each two.
void append_joined(std::string& text, const Sequence& items);

bool effective_boolean_value(const Sequence& items);

// For messages: `xs:integer 7`, `element <a>`, `a sequence of 3 items`.
std::string describe(const Item& item);
std::string describe(const Sequence& items);

}  // namespace xsparql
