#include "runtime/ir/traversal.hpp"

#include <algorithm>
#include <map>

#include "runtime/model/interruption.hpp"

namespace xsparql::ir {
namespace {

// Hands each member that parts() lists to the editor, looking through containers and structs.
struct PartWalk {
  const PartEditor& editor;

  void operator()(Expr& expr) const { editor.expr(expr); }
  void operator()(Plan& plan) const {
    heed_interruption();  // Every pass comes through here.
    editor.plan(plan);
  }
  void operator()(Variable& variable) const { editor.definition(variable); }
  template <class T>
  void operator()(std::optional<T>& part) const {
    if (part) (*this)(*part);
  }
  template <class T>
  void operator()(std::vector<T>& parts) const {
    for (T& part : parts) (*this)(part);
  }
  template <class Form>
  void operator()(Form& form) const {
    if constexpr (requires { form.parts(); }) {
      std::apply([this](auto&... part) { ((*this)(part), ...); }, form.parts());
    }
  }
};

template <class Node>
void read_parts(const Node& node, const PartReader& reader) {
  // The reader gets only const parts, so one walk can serve both kinds of visitor.
  edit_parts(const_cast<Node&>(node),
             {.expr = [&](Expr& expr) { reader.expr(expr); },
              .plan = [&](Plan& plan) { reader.plan(plan); },
              .definition = [&](Variable& variable) { reader.definition(variable); }});
}

template <class Node>
void read_nodes_below(const Node& node, const NodeReader& reader) {
  for_each_part(node, {.expr = [&](const Expr& expr) { for_each_node(expr, reader); },
                       .plan =
                           [&](const Plan& plan) {
                             for (const Operator& op : plan) for_each_node(op, reader);
                           }});
}

struct BottomUpEdit {
  absl::FunctionRef<void(Expr&)> edit_expr;
  absl::FunctionRef<void(Plan&)> edit_plan;

  void operator()(Expr& expr) const {
    edit_parts(expr, {*this, *this});
    edit_expr(expr);
  }
  void operator()(Plan& plan) const {
    for (Operator& op : plan) edit_parts(op, {*this, *this});
    edit_plan(plan);
  }
};

void edit_roots(Program& program, absl::FunctionRef<void(Expr&)> edit) {
  for (Global& global : program.globals) {
    if (global.value) edit(*global.value);
  }
  for (Lambda& function : program.functions) edit(function.body);
  edit(program.body);
}

class Renaming {
 public:
  explicit Renaming(Program& program) : program_(program) {}

  // A variable is defined before it is read.
  template <class Node>
  void apply(Node& node) {
    if constexpr (std::is_same_v<Node, Expr>) {
      auto* read = node.template as<Read>();
      if (read != nullptr && names_.contains(read->variable))
        read->variable = names_.at(read->variable);
    }
    edit_parts(node, {.expr = [&](Expr& expr) { apply(expr); },
                      .plan =
                          [&](Plan& plan) {
                            for (Operator& op : plan) apply(op);
                          },
                      .definition = [&](Variable& variable) { variable = define(variable); }});
  }

 private:
  Variable define(Variable old) {
    const VariableInfo info = program_.info(old);
    return names_[old] = program_.add_variable(info.name, info.shape);
  }

  Program& program_;
  std::map<Variable, Variable> names_;
};

class FreeVariables {
 public:
  template <class Node>
  void add(const Node& node) {
    if constexpr (std::is_same_v<Node, Expr>) {
      if (const auto* read = node.template as<Read>()) read_.insert(read->variable);
    }
    for_each_part(node, {.expr = [&](const Expr& expr) { add(expr); },
                         .plan = [&](const Plan& plan) { add_all(plan); },
                         .definition = [&](Variable variable) { defined_.push_back(variable); }});
  }
  void add_all(std::span<const Operator> plan) {
    for (const Operator& op : plan) add(op);
  }
  Variables take() {
    for (const Variable variable : defined_) read_.erase(variable);
    return std::move(read_);
  }

 private:
  Variables read_;
  std::vector<Variable> defined_;
};

}  // namespace

void edit_parts(Expr& expr, const PartEditor& editor) { expr.visit(PartWalk{editor}); }
void edit_parts(Operator& op, const PartEditor& editor) { op.visit(PartWalk{editor}); }
void for_each_part(const Expr& expr, const PartReader& reader) { read_parts(expr, reader); }
void for_each_part(const Operator& op, const PartReader& reader) { read_parts(op, reader); }

void edit_plans(Program& program, absl::FunctionRef<void(Plan&)> edit) {
  edit_roots(program, [&](Expr& root) { BottomUpEdit{[](Expr&) {}, edit}(root); });
}

void edit_exprs(Program& program, absl::FunctionRef<void(Expr&)> edit) {
  edit_roots(program, [&](Expr& root) { edit_exprs(root, edit); });
}

void edit_exprs(Expr& expr, absl::FunctionRef<void(Expr&)> edit) {
  BottomUpEdit{edit, [](Plan&) {}}(expr);
}

void rename_definitions(Expr& expr, Program& program) { Renaming(program).apply(expr); }

void for_each_node(const Expr& expr, const NodeReader& reader) {
  reader.expr(expr);
  read_nodes_below(expr, reader);
}

void for_each_node(const Operator& op, const NodeReader& reader) {
  reader.op(op);
  read_nodes_below(op, reader);
}

void for_each_node(const Program& program, const NodeReader& reader) {
  for (const Global& global : program.globals) {
    if (global.value) for_each_node(*global.value, reader);
  }
  for (const Lambda& function : program.functions) for_each_node(function.body, reader);
  for_each_node(program.body, reader);
}

Variables free_variables(const Expr& expr) {
  FreeVariables free;
  free.add(expr);
  return free.take();
}

Variables free_variables(const Operator& op) { return free_variables(std::span(&op, 1)); }

Variables free_variables(std::span<const Operator> plan) {
  FreeVariables free;
  free.add_all(plan);
  return free.take();
}

Variables bound_variables(const Operator& op) {
  if (const auto* join = op.as<Join>()) return bound_variables(join->right);
  if (const auto* join = op.as<HashJoin>()) {
    return join->tally ? Variables{join->tally->count} : bound_variables(join->build);
  }
  Variables bound;
  for_each_part(op, {.expr = [](const Expr&) {},
                     .plan = [](const Plan&) {},
                     .definition = [&](Variable variable) { bound.insert(variable); }});
  return bound;
}

Variables bound_variables(std::span<const Operator> plan) {
  Variables bound;
  for (const Operator& op : plan) {
    if (op.is<Group>()) bound.clear();
    bound.merge(bound_variables(op));
  }
  return bound;
}

std::vector<bool> find_read_variables(const Program& program) {
  std::vector<bool> is_read(program.variables.size());
  for_each_node(program, {.expr = [&](const Expr& expr) {
                  if (const auto* read = expr.as<Read>())
                    is_read[static_cast<std::size_t>(read->variable)] = true;
                }});
  return is_read;
}

bool intersect(const Variables& a, const Variables& b) {
  return std::any_of(a.begin(), a.end(), [&](Variable variable) { return b.contains(variable); });
}

}  // namespace xsparql::ir
