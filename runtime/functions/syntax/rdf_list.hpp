#pragma once

#include "runtime/model/array.hpp"

// What xsparql:list gives: an array, marked so that a template writes it as an rdf:List.
namespace xsparql {

constexpr std::uint32_t rdf_list_mark = 1;

inline Item rdf_list_item(std::vector<Sequence> members) {
  return Item::of_object(Type::array, *make<Array>(std::move(members)), rdf_list_mark);
}
inline bool is_rdf_list(const Item& item) {
  return item.type() == Type::array && item.extra() == rdf_list_mark;
}

}  // namespace xsparql
