#pragma once

#include <string>
#include <string_view>

#include "runtime/sources/serialization.hpp"

// What stands before the first element. Each is empty if there is to be none.
namespace xsparql::xml {

// Throws if the parameters contradict each other.
std::string xml_declaration(const Serialization& parameters);
std::string document_type(const Serialization& parameters, Name root, std::string_view root_tag);

}  // namespace xsparql::xml
