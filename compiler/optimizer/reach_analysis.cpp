#include "compiler/optimizer/reach_analysis.hpp"

#include <algorithm>

#include "compiler/optimizer/document_calls.hpp"
#include "runtime/functions/sql/row_element.hpp"
#include "runtime/ir/paths.hpp"

namespace xsparql::optimizer {
namespace {

// What a built-in does with the nodes that it is given.
enum class NodeUse : std::uint8_t {
  content,    // It may look at all below them.
  identity,   // It looks at no more than their names, namespaces, ancestors and order.
  selection,  // As for identity, and it gives some of them.
  root,
};

NodeUse use_by(std::string_view function) {
  using enum NodeUse;
  static const std::map<std::string_view, NodeUse> uses{{"fn:base-uri", identity},
                                                        {"fn:boolean", identity},
                                                        {"fn:count", identity},
                                                        {"fn:document-uri", identity},
                                                        {"fn:empty", identity},
                                                        {"fn:exactly-one", selection},
                                                        {"fn:exists", identity},
                                                        {"fn:head", selection},
                                                        {"fn:innermost", selection},
                                                        {"fn:insert-before", selection},
                                                        {"fn:lang", identity},
                                                        {"fn:local-name", identity},
                                                        {"fn:name", identity},
                                                        {"fn:namespace-uri", identity},
                                                        {"fn:node-name", identity},
                                                        {"fn:not", identity},
                                                        {"fn:one-or-more", selection},
                                                        {"fn:outermost", selection},
                                                        {"fn:remove", selection},
                                                        {"fn:reverse", selection},
                                                        {"fn:root", root},
                                                        {"fn:subsequence", selection},
                                                        {"fn:tail", selection},
                                                        {"fn:unordered", selection},
                                                        {"fn:zero-or-one", selection},
                                                        {"op:<<", identity},
                                                        {"op:>>", identity},
                                                        {"op:except", selection},
                                                        {"op:filter", selection},
                                                        {"op:intersect", selection},
                                                        {"op:is", identity},
                                                        {"op:nodes", selection},
                                                        {"op:predicate", identity},
                                                        {"op:root", root},
                                                        {"op:union", selection}};
  const auto found = uses.find(function);
  return found == uses.end() ? content : found->second;
}

}  // namespace

ReachAnalysis::ReachAnalysis(const ir::Program& program, std::size_t count, DocumentOf document_of)
    : program_(program), document_of_(document_of), projections_(count) {
  keep_whole(nodes_of(program.body));
  for (const ir::Lambda& function : program.functions) keep_whole(nodes_of(function.body));
}

void ReachAnalysis::keep_whole(const Nodes& nodes) {
  for (const Path path : nodes.paths) at(path).keeps_all = true;
}

template <class Node>
void ReachAnalysis::lose_track_in(const Node& node) {
  ir::for_each_part(node, {.expr = [&](const ir::Expr& part) { keep_whole(nodes_of(part)); },
                           .plan = [&](const ir::Plan& plan) { follow(plan); }});
}

void ReachAnalysis::follow(const ir::Plan& plan) {
  for (const ir::Operator& op : plan) {
    if (const auto* scan = op.as<ir::For>()) {
      variables_[scan->item] = nodes_of(scan->input);
    } else if (const auto* let = op.as<ir::Let>()) {
      variables_[let->variable] = nodes_of(let->value);
    } else if (const auto* select = op.as<ir::Select>()) {
      nodes_of(select->condition);
    } else if (const auto* group = op.as<ir::Group>()) {
      for (const ir::Group::Key& key : group->keys) keep_whole(nodes_of(key.value));
      for (const ir::Group::Aggregate& each : group->aggregates) {
        keep_whole(nodes_of(each.distinct));
        const Nodes nodes = nodes_of(each.value);
        if (each.function == nullptr) {
          variables_[each.variable] = nodes;
        } else if (each.function->name != "fn:count") {
          keep_whole(nodes);
        }
      }
    } else {
      lose_track_in(op);
    }
  }
}

ReachAnalysis::Nodes ReachAnalysis::nodes_of(std::span<const ir::Expr> exprs) {
  Nodes all;
  for (const ir::Expr& expr : exprs) all.add(nodes_of(expr));
  return all;
}

ReachAnalysis::Nodes ReachAnalysis::nodes_of(const ir::Expr& expr) {
  if (ir::can_see_any_node(expr)) is_bounded_ = false;
  if (!is_bounded_ || expr.is<ir::Constant>()) return {};
  if (const auto* read = expr.as<ir::Read>()) {
    const auto found = variables_.find(read->variable);
    return found == variables_.end() ? Nodes{.has_others = true} : found->second;
  }
  if (const auto* read = expr.as<ir::ReadGlobal>()) return nodes_of_global(read->index);
  if (const auto* step = expr.as<ir::Step>()) return after(*step, nodes_of(step->input));
  if (const auto* call = expr.as<ir::CallBuiltin>()) return nodes_of_call(*call);
  if (const auto* concat = expr.as<ir::Concat>()) return nodes_of(concat->operands);
  if (const auto* sort = expr.as<ir::DocumentOrder>()) return nodes_of(sort->input);
  if (const auto* once = expr.as<ir::Once>()) return nodes_of(once->input);
  if (const auto* loop = expr.as<ir::Loop>()) {
    follow(loop->plan);
    return nodes_of(loop->result);
  }
  if (const auto* branch = expr.as<ir::If>()) {
    nodes_of(branch->condition);
    Nodes either = nodes_of(branch->then);
    either.add(nodes_of(branch->otherwise));
    return either;
  }
  const auto* convert = expr.as<ir::Convert>();
  if (convert != nullptr && !is_atomic(convert->type.item.type)) return nodes_of(convert->input);
  const auto* measure = expr.as<ir::Measure>();
  if (measure != nullptr && measure->kind <= ir::Measure::Kind::first) {
    const Nodes nodes = nodes_of(measure->input);
    return measure->kind == ir::Measure::Kind::first ? nodes : Nodes();
  }
  if (expr.is<ir::Logical, ir::InstanceOf>()) {
    ir::for_each_part(expr, {.expr = [&](const ir::Expr& part) { nodes_of(part); },
                             .plan = [](const ir::Plan&) {}});
    return {};
  }
  lose_track_in(expr);
  return {.has_others = true};
}

ReachAnalysis::Nodes ReachAnalysis::nodes_of_global(std::size_t index) {
  if (const auto found = globals_.find(index); found != globals_.end()) return found->second;
  globals_[index] = {};  // One that depends on itself has no value.
  const ir::Global& global = program_.globals[index];
  Nodes nodes = global.value ? nodes_of(*global.value) : Nodes();
  if (index == ir::Program::context_item)
    nodes.paths.insert({document_of_(nullptr), Projection::root});
  return globals_[index] = nodes;
}

ReachAnalysis::Nodes ReachAnalysis::nodes_of_call(const ir::CallBuiltin& call) {
  Nodes arguments = nodes_of(call.arguments);
  switch (use_by(call.function->declaration.name)) {
    case NodeUse::identity: return {};
    case NodeUse::selection: return arguments;
    case NodeUse::root: {
      const auto is_root = [](Path path) { return path.index == Projection::root; };
      if (!arguments.has_others &&
          std::all_of(arguments.paths.begin(), arguments.paths.end(), is_root))
        return arguments;
      looks_around_ = true;
      return roots();
    }
    case NodeUse::content: break;
  }
  keep_whole(arguments);
  if (loads_documents(call)) return {{{document_of_(&call), Projection::root}}};
  return {.has_others = true};
}

ReachAnalysis::Nodes ReachAnalysis::after(const ir::Step& step, Nodes input) {
  switch (step.axis) {
    case Axis::self: return input;
    case Axis::attribute:
    case Axis::descendant: return below(input, step.axis, step.test);
    case Axis::descendant_or_self:
      input.add(below(input, Axis::descendant, step.test));
      return input;
    case Axis::child: {
      Nodes children = below(input, step.axis, step.test);
      std::erase_if(input.paths, [&](Path path) {
        return path.index == Projection::root || !at(path).test.matches_name(row_element_name());
      });
      if (step.selects_cells) {
        const Nodes cells =
            below(input, Axis::child, NodeTest::named(NodeKind::element, cell_element_name()));
        keep_whole(cells);
        children.has_others = children.has_others || !cells.paths.empty();
      }
      return children;
    }
    default: break;
  }
  looks_around_ = true;
  if (step.axis == Axis::parent) return parents(input);
  if (step.axis == Axis::following_sibling || step.axis == Axis::preceding_sibling)
    return below(parents(input), Axis::child, step.test);
  Nodes others = anywhere(step.test);
  if (step.axis == Axis::ancestor_or_self) others.add(std::move(input));
  return others;
}

ReachAnalysis::Nodes ReachAnalysis::below(const Nodes& input, Axis axis, const NodeTest& test) {
  // Steps from unions multiply.
  constexpr std::size_t most_paths = 5000;
  Nodes nodes{.has_others = input.has_others};
  for (const Path from : input.paths) {
    const Path to{from.document, projections_[from.document].step(from.index, axis, test)};
    origins_.try_emplace(to, from);
    nodes.paths.insert(to);
  }
  is_bounded_ = is_bounded_ && origins_.size() < most_paths;
  return nodes;
}

ReachAnalysis::Nodes ReachAnalysis::parents(const Nodes& input) {
  Nodes nodes;
  bool is_known = !input.has_others;
  for (const Path path : input.paths) {
    if (path.index == Projection::root) continue;
    is_known = is_known && at(path).axis != Axis::descendant;
    nodes.paths.insert(origins_.at(path));
  }
  if (is_known) return nodes;
  nodes = anywhere({.kind = NodeKind::element});
  nodes.add(roots());
  return nodes;
}

ReachAnalysis::Nodes ReachAnalysis::anywhere(const NodeTest& test) {
  Nodes nodes = below(roots(), Axis::descendant, test);
  if (test.kind.value_or(NodeKind::document) == NodeKind::document) nodes.add(roots());
  return nodes;
}

ReachAnalysis::Nodes ReachAnalysis::roots() const {
  Nodes nodes;
  for (std::size_t i = 0; i < projections_.size(); ++i) nodes.paths.insert({i, Projection::root});
  return nodes;
}

}  // namespace xsparql::optimizer
