#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "runtime/model/tree.hpp"
#include "runtime/sources/sql_query.hpp"

// A SQL row as an element: <result><SQLbinding type="int4" name='"age"'>41</SQLbinding></result>
namespace xsparql {

// An absent cell, which is NULL, gives an empty SQLbinding.
Item row_element(std::span<const sql::ResultColumn> columns, std::span<const Item> cells);

// The cell of the column with exactly this name, else of the first that differs only in case.
// The name may be in double quotes.
std::optional<Node> find_cell(Node row, std::string_view column);

// Whether a node is the cell that `$row/name` selects.
bool is_cell_named(Node node, Name name);

Name row_element_name();
Name cell_element_name();

}  // namespace xsparql
