#pragma once

#include <map>

#include "compiler/analysis/module.hpp"
#include "runtime/model/sequence_type.hpp"

namespace xsparql::analysis {

// The functions and global variables of all modules, and which module sees which.
class Symbols {
 public:
  struct Symbol {
    Name name;
    const Module* module;  // Null for a variable that the host declares.
    SourceSpan span;
    bool is_private = false;

    bool is_visible_in(const Module& user) const;
  };
  struct Function : Symbol {
    const ast::FunctionExpr* syntax;
    std::shared_ptr<const Signature> signature;
  };
  struct Variable : Symbol {
    const ast::VariableDeclaration* syntax;
    // From `declare option saxon:default`.
    const ast::OptionDeclaration* saxon_default;
  };

  explicit Symbols(const ModuleSet& set);

  const std::vector<Function>& functions() const { return functions_; }
  const std::vector<Variable>& variables() const { return variables_; }
  std::optional<std::size_t> find_function(Name name, std::size_t arity, const Module& user) const;
  std::optional<std::size_t> find_variable(Name name, const Module& user) const;

 private:
  void add_module(const Module& module);
  void add_function(const ast::FunctionDeclaration& declaration, const Module& module);
  void add_variable(Variable variable);

  std::vector<Function> functions_;
  std::vector<Variable> variables_;
  std::multimap<std::uint32_t, std::size_t> function_indexes_;
  std::multimap<std::uint32_t, std::size_t> variable_indexes_;
};

}  // namespace xsparql::analysis
