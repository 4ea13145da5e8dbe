#include "compiler/analysis/symbols.hpp"

#include <algorithm>

#include "compiler/analysis/names.hpp"
#include "compiler/analysis/types.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/vocabulary.hpp"

namespace xsparql::analysis {
namespace {

void require_module_namespace(const Symbols::Symbol& symbol) {
  const auto& header = symbol.module->syntax.library;
  if (!header || symbol.name.uri() == collapse_space(header->uri)) return;
  throw Error("XQST0048", "{} is not in its module's namespace", symbol.name.display())
      .at(symbol.span)
      .hint(fmt::format("name it {}:{}", header->prefix, symbol.name.local()));
}

// Whether some module could see both.
bool clashes(const Symbols::Symbol& a, const Symbols::Symbol& b) {
  if (a.module == nullptr || b.module == nullptr) return false;
  // A program's own declaration hides the host's.
  if (a.module->host_function.has_value() != b.module->host_function.has_value()) return false;
  if (a.is_visible_in(*b.module) || b.is_visible_in(*a.module)) return true;
  return a.module->syntax.library && b.module->syntax.library && !a.is_private && !b.is_private;
}

}  // namespace

bool Symbols::Symbol::is_visible_in(const Module& user) const {
  if (module == nullptr || module == &user || module->host_function) return true;
  return !is_private && module->syntax.library &&
         std::find(user.imports.begin(), user.imports.end(), name.uri()) != user.imports.end();
}

Symbols::Symbols(const ModuleSet& set) {
  for (const Module& module : set.modules) add_module(module);
  for (const Name name : set.host_variables) {
    if (!find_variable(name, set.main())) add_variable({{name, nullptr}});
  }
}

void Symbols::add_module(const Module& module) {
  const StaticContext& statics = *module.statics;
  const ast::OptionDeclaration* saxon_default = nullptr;
  for (const ast::Declaration& declaration : module.syntax.declarations) {
    if (const auto* function = std::get_if<ast::FunctionDeclaration>(&declaration.form)) {
      add_function(*function, module);
    } else if (const auto* variable = std::get_if<ast::VariableDeclaration>(&declaration.form)) {
      const ast::Name& name = variable->variable.name;
      const Visibility visibility = read_modifiers(variable->modifiers, statics, "XQST0116");
      const Symbol symbol{resolve_name(name, statics), &module, name.span,
                          visibility == Visibility::is_private};
      require_module_namespace(symbol);
      add_variable(
          {symbol, variable, variable->external ? std::exchange(saxon_default, nullptr) : nullptr});
    } else if (const auto* option = std::get_if<ast::OptionDeclaration>(&declaration.form)) {
      if (resolve_name(option->name, statics) == Name(vocabulary::saxon, "default"))
        saxon_default = option;
    }
  }
}

void Symbols::add_function(const ast::FunctionDeclaration& declaration, const Module& module) {
  const StaticContext& statics = *module.statics;
  const SourceSpan span = declaration.name.span;
  const Name name = resolve_name(declaration.name, statics, module.function_namespace);
  const std::string hint = fmt::format("name it local:{}", name.local());
  if (name.uri().empty())
    throw Error("XQST0060", "a function needs a namespace").at(span).hint(hint);
  if (is_reserved_namespace(name.uri())) {
    throw Error("XQST0045", "a program cannot declare functions in {}", name.uri())
        .at(span)
        .hint(hint);
  }
  const Visibility visibility = read_modifiers(declaration.function.modifiers, statics, "XQST0106");
  const Function function{{name, &module, span, visibility == Visibility::is_private},
                          &declaration.function,
                          resolve_signature(declaration.function, statics)};
  require_module_namespace(function);
  const std::size_t arity = function.signature->parameters.size();
  const auto [first, last] = function_indexes_.equal_range(name.expanded_id());
  for (auto entry = first; entry != last; ++entry) {
    const Function& other = functions_[entry->second];
    if (other.signature->parameters.size() == arity && clashes(function, other)) {
      throw Error("XQST0034", "the function {}#{} is declared twice", name.display(), arity)
          .at(span);
    }
  }
  function_indexes_.emplace(name.expanded_id(), functions_.size());
  functions_.push_back(function);
}

void Symbols::add_variable(Variable variable) {
  const auto [first, last] = variable_indexes_.equal_range(variable.name.expanded_id());
  for (auto entry = first; entry != last; ++entry) {
    if (!clashes(variable, variables_[entry->second])) continue;
    throw Error("XQST0049", "${} is declared twice", variable.name.display()).at(variable.span);
  }
  variable_indexes_.emplace(variable.name.expanded_id(), variables_.size());
  variables_.push_back(variable);
}

std::optional<std::size_t> Symbols::find_function(Name name, std::size_t arity,
                                                  const Module& user) const {
  const auto [first, last] = function_indexes_.equal_range(name.expanded_id());
  for (auto entry = first; entry != last; ++entry) {
    const Function& function = functions_[entry->second];
    if (function.signature->parameters.size() == arity && function.is_visible_in(user))
      return entry->second;
  }
  return std::nullopt;
}

std::optional<std::size_t> Symbols::find_variable(Name name, const Module& user) const {
  const auto [first, last] = variable_indexes_.equal_range(name.expanded_id());
  for (auto entry = first; entry != last; ++entry) {
    if (variables_[entry->second].is_visible_in(user)) return entry->second;
  }
  return std::nullopt;
}

}  // namespace xsparql::analysis
