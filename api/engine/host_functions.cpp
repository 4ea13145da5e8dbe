#include "api/engine/host_functions.hpp"

#include "api/engine/settings.hpp"
#include "api/engine/values.hpp"
#include "runtime/functions/library.hpp"
#include "xsparql/xsparql.hpp"

namespace xsparql::engine {
namespace {

struct Extensions {
  // The compilation's own, so that a function's state is not copied for each run.
  const std::vector<ExtensionFunction>* functions = nullptr;
};

ExtensionFunction::Values invoke_extension(const ExtensionFunction& function,
                                           const std::vector<ExtensionFunction::Values>& values) {
  try {
    return function.body(values);
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const Failure& failure) {
    throw Error("FOER0000", "{}", failure.details().message);
  } catch (const std::exception& fault) {
    throw Error("FOER0000", "{}", fault.what());
  }
}

Sequence call_extension(const Call& call, std::span<Sequence> arguments) {
  Context& context = call.context;
  std::vector<ExtensionFunction::Values> values;
  for (const Sequence& argument : arguments.subspan(1)) {
    ExtensionFunction::Values& sequence = values.emplace_back();
    for (const Item& item : argument) sequence.push_back(to_value(item, context));
  }
  const auto index = static_cast<std::size_t>(arguments[0].first().word());
  Sequence result;
  for (const Value& value :
       invoke_extension(context.state<Extensions>().functions->at(index), values))
    result.append(to_item(value, context));
  return result;
}

}  // namespace

void declare_extensions(const Options& options, analysis::Environment& environment) {
  static const Builtin caller{.declaration = {.name = "op:extension", .effects = Effects::fresh},
                              .name = FunctionLibrary::qualify("op:extension"),
                              .parameters = {Parameter()},
                              .variadic = true,
                              .body = call_extension};
  environment.call_host = &caller;
  for (const ExtensionFunction& function : options.extensions) {
    if (!function.body) throw UsageError(Error("", "{} has no body", function.signature));
    environment.functions.push_back(function.signature);
  }
}

void serve_extensions(const Options& options, Context& context) {
  context.state<Extensions>().functions = &options.extensions;
}

}  // namespace xsparql::engine
