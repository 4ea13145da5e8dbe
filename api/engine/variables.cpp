#include "api/engine/variables.hpp"

#include <map>

#include "api/engine/settings.hpp"
#include "api/engine/values.hpp"
#include "runtime/execution/executable.hpp"

namespace xsparql::engine {
namespace {

const ir::Global* find_external(const ir::Program& program, std::string_view given) {
  for (const ir::Global& global : program.globals) {
    const Name name = global.name;
    if (global.is_external && !name.empty() &&
        (given == name.lexical() || given == fmt::format("Q{{{}}}{}", name.uri(), name.local())))
      return &global;
  }
  return nullptr;
}

Error unknown_external(const ir::Program& program, const std::string& name) {
  std::vector<std::string> declared;
  for (const ir::Global& global : program.globals) {
    if (global.is_external && !global.name.empty()) declared.push_back(global.name.lexical());
  }
  const std::string nearest = suggest(name, declared);
  return Error("", "the program has no external variable ${}", name)
      .hint(nearest.empty() ? fmt::format("add `declare variable ${} external;`", name) : nearest);
}

Item item_for(const ir::Global& global, const Value& value, Context& context) {
  Item item;
  try {
    item = to_item(value, context);
  } catch (const FatalError&) {
    throw;
  } catch (const Error& error) {
    throw Error(error.code(), "the value of ${} is wrong: {}", global.name.lexical(),
                error.message());
  }
  // An untyped value is converted to the declared type.
  const Type wanted = global.type.item.type;
  const bool is_cast =
      item.type() == Type::string && wanted != Type::none && wanted != Type::any_atomic;
  return is_cast ? item.as_type(Type::untyped_atomic) : item;
}

}  // namespace

Name parameter_name(std::string_view written) {
  const std::size_t brace = written.starts_with("Q{") ? written.find('}') : std::string_view::npos;
  if (brace != std::string_view::npos)
    return {written.substr(2, brace - 2), written.substr(brace + 1)};
  if (written.empty() || written.find_first_of("?$: ") != std::string_view::npos) {
    throw UsageError(Error("", "{} cannot name a parameter", excerpt(written))
                         .hint("write `name` or `Q{uri}name`"));
  }
  return {{}, written};
}

void bind_variables(const RunOptions& options, execution::Run& run) {
  const ir::Program& program = run.executable().program;
  std::map<const ir::Global*, Sequence> values;
  for (const auto& [name, value] : options.variables) {
    if (const ir::Global* global = find_external(program, name)) {
      values[global].append(item_for(*global, value, run.context()));
    } else {
      run.context().warn(unknown_external(program, name));
    }
  }
  for (auto& [global, value] : values) run.bind(global->name, std::move(value));
}

}  // namespace xsparql::engine
