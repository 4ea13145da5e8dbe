#include <unistd.h>

#include <cstdlib>

#include "runtime/functions/binding.hpp"
#include "runtime/functions/documents/documents.hpp"
#include "runtime/functions/families.hpp"
#include "runtime/model/utf8.hpp"
#include "runtime/sources/context.hpp"

namespace xsparql {
namespace {

struct EnvironmentAccess {
  bool is_hidden = false;
};

// Decoding puts U+FFFD for any bytes that are not UTF-8.
std::string mended_utf8(std::string_view bytes) { return utf8::encode(utf8::decode(bytes)); }

std::optional<std::string> fn_environment_variable(const Call& call, std::string_view name) {
  if (call.context.state<EnvironmentAccess>().is_hidden) return std::nullopt;
  if (name.find('=') != std::string_view::npos) return std::nullopt;
  const char* value = std::getenv(std::string(name).c_str());
  return value == nullptr ? std::nullopt : std::optional(mended_utf8(value));
}

Many<String> fn_available_environment_variables(const Call& call) {
  Sequence names;
  if (call.context.state<EnvironmentAccess>().is_hidden) return names;
  for (char** entry = environ; entry != nullptr && *entry != nullptr; ++entry) {
    const std::string_view text = *entry;
    names.push_back(Item::string(mended_utf8(text.substr(0, text.find('=')))));
  }
  return names;
}

}  // namespace

void hide_environment(Context& context) { context.state<EnvironmentAccess>().is_hidden = true; }

void add_environment_functions(FunctionLibrary& library) {
  library.add<fn_environment_variable>(
      {"fn:environment-variable", "The value of an environment variable, if it is set."});
  library.add<fn_available_environment_variables>(
      {"fn:available-environment-variables", "The names of the environment variables."});
}

}  // namespace xsparql
