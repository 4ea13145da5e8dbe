#include "compiler/analysis/options.hpp"

#include <set>

#include "compiler/analysis/names.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/vocabulary.hpp"

namespace xsparql::analysis {
namespace {

class OptionReader {
 public:
  OptionReader(ModuleSet& set, const Environment& environment)
      : set_(set), environment_(environment) {}

  void read() {
    for (const Module& module : set_.modules) {
      for (const ast::Declaration& declaration : module.syntax.declarations) {
        const auto* option = std::get_if<ast::OptionDeclaration>(&declaration.form);
        try {
          if (option != nullptr) read(*option, module, declaration.span);
        } catch (Error& error) {
          error.locate(declaration.span);
          throw;
        }
      }
    }
    // Declarations win over a parameter document, wherever they stand.
    set_.serialization.overlay(declared_);
  }

 private:
  void read(const ast::OptionDeclaration& option, const Module& module, SourceSpan span) {
    const Name name = resolve_name(option.name, *module.statics, vocabulary::xquery);
    const bool is_main = &module == &set_.main();
    if (name.uri() == vocabulary::output) {
      if (!is_main)
        throw Error("XQST0108", "a library module cannot set how the result is written");
      read_output(name.local(), option.value, *module.statics);
    } else if (is_main && name == Name(vocabulary::saxon, "output")) {
      read_saxon_output(option.value, *module.statics);
    } else if (is_main && name.uri() == vocabulary::xsparql) {
      set_.options.push_back({std::string(name.local()), option.value, span});
    }
  }

  void read_output(std::string_view name, const std::string& value, const StaticContext& statics) {
    if (!outputs_.emplace(name).second) throw Error("XQST0110", "output:{} is set twice", name);
    if (name != "parameter-document") return declared_.set(name, value, statics.namespaces);
    set_.serialization = environment_.read_serialization(trim_space(value), statics.base_uri);
  }

  // Saxon's own parameters, such as saxon:indent-spaces, are unknown options and so are ignored.
  void read_saxon_output(std::string_view setting, const StaticContext& statics) {
    const std::size_t equals = setting.find('=');
    if (equals == std::string_view::npos) {
      throw Error("", "saxon:output takes \"name=value\", not {}", excerpt(setting));
    }
    const std::string_view name = trim_space(setting.substr(0, equals));
    if (Serialization::kind_of(name))
      declared_.set(name, setting.substr(equals + 1), statics.namespaces);
  }

  ModuleSet& set_;
  const Environment& environment_;
  Serialization declared_;
  std::set<std::string> outputs_;
};

}  // namespace

void read_options(ModuleSet& set, const Environment& environment) {
  OptionReader(set, environment).read();
}

}  // namespace xsparql::analysis
