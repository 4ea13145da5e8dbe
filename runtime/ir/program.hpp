#pragma once

#include <deque>

#include "runtime/ir/operators.hpp"
#include "runtime/ir/shape.hpp"

namespace xsparql::ir {

struct VariableInfo {
  std::string name;  // For `explain`; it need not be unique.
  Shape shape;
};

struct Global {
  SourceSpan span;
  Name name;  // Empty for the context item.
  // The value, or the default of an external variable.
  std::optional<Expr> value;
  bool is_external = false;
  // What a value from outside is converted to.
  SequenceType type;
  Shape shape;
};

enum class ResultKind : std::uint8_t {
  items,      // XML, values or graphs: what comes first decides how they are written.
  solutions,  // One array for each solution, with a member for each of Program::columns.
  boolean,    // Of ASK.
};

// Why a scan runs anew for each tuple of the loop around it.
struct Remark {
  SourceSpan span;
  std::string text;
};

// A script, query, update or mapping, with all the modules that it imports.
struct Program {
  static constexpr std::size_t context_item = 0;  // The first global.

  // A deque, as spans point into it.
  std::deque<SourceFile> sources;
  std::vector<VariableInfo> variables;
  std::vector<Global> globals;
  std::vector<Lambda> functions;
  Expr body{{}, Constant{}};
  ResultKind result = ResultKind::items;
  std::vector<std::string> columns;
  std::vector<Remark> remarks;
  // What is wanted of a document that is the context item. Null is all.
  std::shared_ptr<const Projection> projection;

  Variable add_variable(std::string name, Shape shape = {}) {
    variables.push_back({std::move(name), shape});
    return static_cast<Variable>(variables.size() - 1);
  }
  const VariableInfo& info(Variable variable) const {
    return variables[static_cast<std::size_t>(variable)];
  }
  VariableInfo& info(Variable variable) { return variables[static_cast<std::size_t>(variable)]; }
};

}  // namespace xsparql::ir
