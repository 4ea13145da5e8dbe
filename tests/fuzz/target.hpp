#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

#include "runtime/model/error.hpp"

// Each target takes any bytes. Refusing them with an Error is right, and ends inside the target;
// whatever else is thrown is a fault.
namespace xsparql::fuzz {

void annotations(std::string_view bytes);
void compiler(std::string_view bytes);
void csv(std::string_view bytes);
void json_path(std::string_view bytes);
void rdf_xml(std::string_view bytes);
void store_file(std::string_view bytes);
void templates(std::string_view bytes);

inline void require(bool holds, std::string_view law) {
  if (!holds) throw std::logic_error(std::string(law));
}

// Whether an action ends without an Error. The Error is rendered, since that reads the input too.
template <class Action>
bool succeeds(Action action) {
  try {
    action();
    return true;
  } catch (const Error& error) {
    require(!error.render().empty() && !error.message().empty(), "a refusal gives its reason");
    return false;
  }
}

}  // namespace xsparql::fuzz
