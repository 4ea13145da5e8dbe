#pragma once

#include <absl/functional/function_ref.h>

#include <string>
#include <string_view>

#include "runtime/functions/library.hpp"
#include "runtime/model/error.hpp"

// What the functions that take an address share.
namespace xsparql {

// The absolute URI that an argument means. One that is malformed or has a fragment is an error with
// the given code, unless it is the name of a file that exists.
std::string locate_argument(const Call& call, std::string_view reference, std::string_view code);

// The adapters' errors have no codes. This gives one to those that the action throws.
void with_error_code(std::string_view code, absl::FunctionRef<void()> action);
Error recoded(const Error& error, std::string_view code);

// Whether the action ends without an error that `try` could catch.
bool succeeds(absl::FunctionRef<void()> action);

// All that a streaming function gives.
Sequence collect_items(absl::FunctionRef<Flow(ItemConsumer)> produce);

}  // namespace xsparql
