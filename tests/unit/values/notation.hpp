#pragma once

#include <string>
#include <string_view>

#include "runtime/model/atomize.hpp"
#include "runtime/model/cast.hpp"
#include "runtime/model/error.hpp"

// The tests write a value as its type and its text: "date 2020-04-23".
namespace xsparql::notation {

inline Item read(std::string_view written) {
  const std::size_t space = written.find(' ');
  return cast(Item::string(written.substr(space + 1)), find_atomic_type(written.substr(0, space)));
}

inline std::string write(const Sequence& values) {
  std::string text;
  for (const Item& value : values) {
    text += fmt::format("{}{} {}", text.empty() ? "" : ", ", type_name(value.type()).substr(3),
                        string_of(value));
  }
  return text;
}

// The result, or the code of the error.
template <class Action>
std::string outcome(Action action) {
  try {
    return write(action());
  } catch (const Error& error) {
    return error.code();
  }
}

}  // namespace xsparql::notation
