#include "runtime/functions/documents/fetching.hpp"

#include "runtime/functions/static_context.hpp"
#include "runtime/model/uri.hpp"
#include "runtime/sources/context.hpp"
#include "runtime/sources/resources.hpp"

namespace xsparql {
namespace {

// Why it is no URI reference, or "". Characters that escaping would mend are let through.
std::string_view reference_fault(std::string_view reference) {
  if (reference.starts_with(':')) return "it starts with a colon";
  return has_stray_percent(reference) ? "two hexadecimal digits must follow each %" : "";
}

}  // namespace

std::string locate_argument(const Call& call, std::string_view reference, std::string_view code) {
  Resources& resources = *call.context.services().resources;
  std::string uri = resources.locate(reference, call.statics.base_uri);
  const bool has_fragment = uri.find('#') != std::string::npos;
  const std::string_view fault = has_fragment ? "it has a fragment" : reference_fault(reference);
  if (fault.empty()) return uri;
  if (!has_fragment && uri_to_path(uri) && succeeds([&] { resources.list(uri); })) return uri;
  // A user name or a query may come with a password.
  const bool may_show = reference.find_first_of("@?") == std::string_view::npos;
  throw Error(code, "cannot read {}: {}", may_show ? excerpt(reference) : "this address", fault);
}

Error recoded(const Error& error, std::string_view code) {
  Error copy = Error(code, "{}", error.message()).hint(error.hint_text());
  return error.place() ? std::move(copy).at(*error.place()) : copy;
}

void with_error_code(std::string_view code, absl::FunctionRef<void()> action) {
  try {
    action();
  } catch (const FatalError&) {
    throw;
  } catch (const Error& error) {
    if (!error.code().empty()) throw;
    throw recoded(error, code);
  }
}

bool succeeds(absl::FunctionRef<void()> action) {
  try {
    action();
    return true;
  } catch (const FatalError&) {
    throw;
  } catch (const Error&) {
    return false;
  }
}

Sequence collect_items(absl::FunctionRef<Flow(ItemConsumer)> produce) {
  Sequence items;
  produce([&](const Item& item) {
    items.push_back(item);
    return Flow::more;
  });
  return items;
}

}  // namespace xsparql
