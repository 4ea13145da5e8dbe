#include "compiler/analysis/module.hpp"

#include <algorithm>
#include <set>

#include "compiler/analysis/options.hpp"
#include "compiler/analysis/prolog.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/error.hpp"

namespace xsparql::analysis {
namespace {

class ModuleLoader {
 public:
  explicit ModuleLoader(const Environment& environment) : environment_(environment) {}

  ModuleSet load(SourceFile main) && {
    const Module& first = add(std::move(main), environment_.dialect);
    if (const auto& header = first.syntax.library) {
      throw Error("XPST0003", "this is a library module, which cannot be run")
          .at(header->span)
          .hint("run a program that has `import module` for it");
    }
    // NOLINTNEXTLINE(modernize-loop-convert): loading a module appends to the list.
    for (std::size_t next = 0; next < set_.modules.size(); ++next) {
      const Module& module = set_.modules[next];
      for (const ast::Declaration& declaration : module.syntax.declarations) {
        if (const auto* import = std::get_if<ast::Import>(&declaration.form)) {
          follow(*import, declaration.span, module);
        }
      }
    }
    for (std::size_t i = 0; i < environment_.functions.size(); ++i) add_host_function(i);
    set_.call_host = environment_.call_host;
    set_.host_variables = environment_.variables;
    read_options(set_, environment_);
    return std::move(set_);
  }

 private:
  Module& add(SourceFile source, syntax::Dialect dialect) {
    const SourceFile& file = set_.sources.emplace_back(std::move(source));
    Module& module = set_.modules.emplace_back(Module{syntax::parse(file, dialect), dialect});
    read_prolog(module, file, environment_);
    return module;
  }

  void add_host_function(std::size_t index) {
    const std::string text =
        fmt::format("declare function {} external; ()", environment_.functions[index]);
    add({"<extension>", "", text}, syntax::Dialect::xquery).host_function = index;
  }

  bool is_loaded(std::string_view uri) const {
    return std::any_of(set_.modules.begin(), set_.modules.end(), [&](const Module& module) {
      return module.syntax.library && collapse_space(module.syntax.library->uri) == uri;
    });
  }

  void follow(const ast::Import& import, SourceSpan span, const Module& importer) {
    const std::string uri = collapse_space(import.uri);
    std::vector<std::string> locations;
    const auto [first, last] = environment_.module_locations.equal_range(uri);
    for (auto known = first; known != last; ++known) locations.push_back(known->second);
    if (locations.empty()) locations = import.locations;
    if (locations.empty() && !is_loaded(uri)) {
      throw Error("XQST0059", "nothing says where the module {} is", uri)
          .at(span)
          .hint("add `at \"FILE\"` to the import");
    }
    for (const std::string& location : locations) {
      SourceFile source = read(location, importer, span);
      if (!read_.emplace(uri, source.uri()).second) continue;
      const std::string name = source.name();
      const auto& header = add(std::move(source), importer.dialect).syntax.library;
      if (!header || collapse_space(header->uri) != uri) {
        throw Error("XQST0059", "{} is not a library module of the namespace {}", name, uri)
            .at(span);
      }
    }
  }

  SourceFile read(const std::string& location, const Module& importer, SourceSpan span) const {
    try {
      return environment_.read(location, importer.statics->base_uri);
    } catch (const FatalError&) {
      throw;
    } catch (const Error& error) {
      if (error.place()) throw;
      throw Error("XQST0059", "{}", error.message()).at(span).hint(error.hint_text());
    }
  }

  const Environment& environment_;
  ModuleSet set_;
  std::set<std::pair<std::string, std::string>> read_;
};

}  // namespace

ModuleSet load_modules(SourceFile main, const Environment& environment) {
  return ModuleLoader(environment).load(std::move(main));
}

}  // namespace xsparql::analysis
