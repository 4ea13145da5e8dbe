#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "runtime/model/source.hpp"

namespace xsparql::sql {

struct Property {
  std::string key;
  std::string value;
  Place place;  // With no excerpt, which might show a password.
};

// The syntax of java.util.Properties. The name is for messages.
std::vector<Property> parse_java_properties(std::string_view text, const std::string& name);

}  // namespace xsparql::sql
