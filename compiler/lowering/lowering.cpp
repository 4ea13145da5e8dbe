#include "compiler/lowering/lowering.hpp"

#include "compiler/analysis/types.hpp"
#include "compiler/lowering/lowerer.hpp"

namespace xsparql::lowering {
namespace {

class ProgramLowerer {
 public:
  ProgramLowerer(analysis::ModuleSet& modules, const Settings& settings)
      : modules_(modules), settings_(settings), symbols_(modules) {}

  ir::Program lower() && {
    // All are declared before any is lowered, as they may refer to one another in any order.
    declare_context_item();
    for (const auto& variable : symbols_.variables()) declare(variable);
    for (const auto& function : symbols_.functions()) {
      program_.functions.push_back({function.name, function.signature, {}, nothing(function.span)});
    }
    define_context_item();
    for (std::size_t i = 0; i < symbols_.variables().size(); ++i) define_variable(i);
    for (std::size_t i = 0; i < symbols_.functions().size(); ++i) define_function(i);

    Lowerer lowerer = lowerer_for(modules_.main());
    const std::optional<ast::Expr>& body = modules_.main().syntax.body;
    program_.body =
        body ? lowerer.lower_body(*body, FocusVariables::Kind::global) : lower_update(lowerer);
    program_.sources = std::move(modules_.sources);
    return std::move(program_);
  }

 private:
  Lowerer lowerer_for(const analysis::Module& module) {
    return {program_, symbols_, module, settings_};
  }

  void declare_context_item() {
    program_.globals.push_back({.is_external = true,
                                .type = {.occurrence = Occurrence::one},
                                .shape = ir::Shape::one(Type::none)});
  }

  // The main module comes first and may give a value, which must have the type that each one asks.
  void define_context_item() {
    for (const analysis::Module& module : modules_.modules) {
      for (const ast::Declaration& declaration : module.syntax.declarations) {
        if (const auto* item = std::get_if<ast::ContextItemDeclaration>(&declaration.form)) {
          define_context_item(*item, declaration.span, module);
        }
      }
    }
  }

  void define_context_item(const ast::ContextItemDeclaration& item, SourceSpan span,
                           const analysis::Module& module) {
    ir::Global& global = program_.globals[ir::Program::context_item];
    Lowerer lowerer = lowerer_for(module);
    if (&module == &modules_.main()) {
      global.span = span;
      global.is_external = item.external;
      if (item.value) global.value = lowerer.lower_body(*item.value, FocusVariables::Kind::global);
    }
    if (item.type)
      narrow(global.type.item, analysis::resolve_type(*item.type, *module.statics), span);
    if (global.value) {
      global.value = lowerer.require(std::move(*global.value), global.type,
                                     {.kind = Role::Kind::context_item});
    }
  }

  static void narrow(ItemType& type, const ItemType& other, SourceSpan span) {
    if (other.is_subtype_of(type)) {
      type = other;
    } else if (!type.is_subtype_of(other)) {
      throw Error("XPTY0004", "the context item cannot be both {} and {}", type.display(),
                  other.display())
          .at(span);
    }
  }

  void declare(const analysis::Symbols::Variable& variable) {
    ir::Global global{.span = variable.span, .name = variable.name, .is_external = true};
    if (variable.syntax != nullptr) {
      global.is_external = variable.syntax->external;
      global.type =
          analysis::resolve_type(variable.syntax->variable.type, *variable.module->statics);
      global.shape.occurrence = global.type.occurrence;
    }
    program_.globals.push_back(std::move(global));
  }

  void define_variable(std::size_t index) {
    const analysis::Symbols::Variable& variable = symbols_.variables()[index];
    if (variable.syntax == nullptr) return;
    const std::optional<ast::Expr> value = variable.saxon_default != nullptr
                                               ? parse_default(*variable.saxon_default)
                                               : variable.syntax->value;
    if (!value) return;
    Lowerer lowerer = lowerer_for(*variable.module);
    lowerer.hide_global(index);
    ir::Expr lowered = lowerer.lower_body(*value, FocusVariables::Kind::global);
    ir::Global& global = program_.globals[global_index(index)];
    global.value =
        lowerer.require(std::move(lowered), global.type, {Role::Kind::variable, variable.name});
    if (!global.is_external) global.shape = lowerer.shape(*global.value);
  }

  std::optional<ast::Expr> parse_default(const ast::OptionDeclaration& option) {
    const SourceFile& file = modules_.sources.emplace_back("saxon:default", "", option.value);
    return syntax::parse(file, syntax::Dialect::xquery).body;
  }

  void define_function(std::size_t index) {
    const analysis::Symbols::Function& function = symbols_.functions()[index];
    Lowerer lowerer = lowerer_for(*function.module);
    program_.functions[index] =
        function.syntax->body
            ? lowerer.lower_function(function.name, *function.syntax, function.signature)
            : lower_external(function, lowerer);
  }

  const analysis::Symbols::Function& host_function(const analysis::Symbols::Function& external) {
    for (const analysis::Symbols::Function& function : symbols_.functions()) {
      if (function.module->host_function && function.name == external.name &&
          function.signature->parameters.size() == external.signature->parameters.size())
        return function;
    }
    throw Error("XPST0017", "nothing implements the external function {}", external.name.display())
        .at(external.span);
  }

  ir::Lambda lower_external(const analysis::Symbols::Function& function, Lowerer& lowerer) {
    const analysis::Symbols::Function& host = host_function(function);
    // With no span of its own, an error shows where the function was called.
    const SourceSpan span;
    const auto number = static_cast<std::int64_t>(*host.module->host_function);
    std::vector<ir::Expr> arguments = list_of(constant(span, Item::integer(number)));
    std::vector<ir::Variable> parameters;
    for (const SequenceType& type : function.signature->parameters) {
      const SequenceType& wanted = host.signature->parameters[parameters.size()];
      parameters.push_back(lowerer.add_variable("argument", ir::Shape::of(type)));
      arguments.push_back(lowerer.convert(read(span, parameters.back()), wanted,
                                          {Role::Kind::argument, host.name, parameters.size()}));
    }
    return {function.name, function.signature, std::move(parameters),
            lowerer.call(*modules_.call_host, span, std::move(arguments))};
  }

  analysis::ModuleSet& modules_;
  const Settings& settings_;
  analysis::Symbols symbols_;
  ir::Program program_;
};

}  // namespace

ir::Program lower(analysis::ModuleSet& modules, const Settings& settings) {
  return ProgramLowerer(modules, settings).lower();
}

}  // namespace xsparql::lowering
