#pragma once

#include <catch2/catch.hpp>
#include <string>
#include <vector>

#include "runtime/functions/families.hpp"
#include "runtime/functions/library.hpp"
#include "runtime/functions/static_context.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/sources/context.hpp"

namespace xsparql {

// An argument as a test writes it.
struct Given : Sequence {
  Given(Sequence items) : Sequence(std::move(items)) {}
  Given(Item item) : Sequence(std::move(item)) {}
  Given(const char* text) : Sequence(Item::string(text)) {}
  Given(const std::string& text) : Sequence(Item::string(text)) {}
  Given(int number) : Sequence(Item::integer(number)) {}
  Given(double number) : Sequence(Item::floating(number)) {}
};

inline Sequence sequence_of(const std::vector<Given>& parts) {
  Sequence all;
  for (const Given& part : parts) all.append(part);
  return all;
}

// Calls built-ins as a program would.
class Caller {
 public:
  Caller() {
    for (const auto add :
         {add_sequence_functions, add_higher_order_functions, add_sort_functions,
          add_diagnostic_functions, add_node_functions, add_identifier_functions,
          add_qname_functions, add_map_functions, add_array_functions, add_string_functions,
          add_collated_functions, add_regex_functions, add_uri_functions}) {
      add(library_);
    }
  }

  Sequence call(std::string_view name, const std::vector<Given>& given) {
    const Builtin& builtin = library_.get(name, given.size());
    std::vector<Sequence> arguments(given.begin(), given.end());
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      coerce(arguments[i], builtin.parameter(i).type, {}, builtin.parameter(i).reading);
    }
    const Sequence result = builtin.body({context_, statics_}, arguments);
    require_type(result, builtin.result, {.kind = Role::Kind::result, .name = builtin.name});
    return result;
  }

  // The texts of the result's values with a bar between each two, or the code of the error.
  std::string outcome(std::string_view name, const std::vector<Given>& given) {
    try {
      return string_of(call("fn:string-join", {call(name, given), "|"}).first());
    } catch (const Error& error) {
      return error.code();
    }
  }

  const std::string& log() const { return log_; }

 private:
  std::string log_;
  FunctionLibrary library_;
  StaticContext statics_;
  Context context_{{.log = [this](std::string_view line) { log_ += line; }}};
};

struct CallCase {
  std::string_view function;
  std::vector<Given> arguments;
  std::string expected;
};

inline void check_calls(const std::vector<CallCase>& cases) {
  Caller caller;
  for (const auto& [function, arguments, expected] : cases) {
    std::string given;
    for (const Given& argument : arguments) given += describe(argument) + "; ";
    CAPTURE(function, given);
    CHECK(caller.outcome(function, arguments) == expected);
  }
}

}  // namespace xsparql
