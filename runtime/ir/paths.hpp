#pragma once

#include <initializer_list>
#include <string_view>

#include "runtime/ir/operators.hpp"

// What the optimizer and the mappings both ask of a path, to read a document or a group in parts.
namespace xsparql::ir {

bool is_call_of(const Expr& expr, std::initializer_list<std::string_view> names);

// Whether it may reach, or depend on, any node of a document, whichever node it is given.
bool can_see_any_node(const Expr& expr);

// Whether it goes down to elements, so that a reader can tell them by their start tags.
bool descends_to_elements(const Step& step);

// Whether a loop starts with a For, and treats each item of that by itself.
bool goes_item_by_item(const Loop& loop);

}  // namespace xsparql::ir
