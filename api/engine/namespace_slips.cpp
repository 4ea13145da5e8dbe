#include "api/engine/namespace_slips.hpp"

#include <map>
#include <set>

#include "runtime/ir/traversal.hpp"
#include "runtime/model/vocabulary.hpp"
#include "runtime/sources/seen_elements.hpp"

namespace xsparql::engine {
namespace {

// The element names that a program asks for, and those that it may make itself.
struct NamesInProgram {
  explicit NamesInProgram(const ir::Program& program) {
    ir::for_each_node(program, {.expr = [&](const ir::Expr& expr) { take(expr); },
                                .op =
                                    [&](const ir::Operator& op) {
                                      const auto* scan = op.as<ir::SqlScan>();
                                      if (scan != nullptr && scan->row) open_namespaces.insert("");
                                    }});
  }

  void take(const ir::Expr& expr) {
    if (const auto* step = expr.as<ir::Step>()) {
      const NodeTest& test = step->test;
      if (test.kind != NodeKind::element || !test.tests_local) return;
      if (test.tests_namespace && asked.insert(test.name).second)
        steps.emplace_back(test.name, expr.span());
    } else if (const auto* node = expr.as<ir::NewNode>()) {
      if (node->kind != NodeKind::element || !node->name) return;
      const auto* name = node->name->as<ir::Constant>();
      has_computed_names = has_computed_names || name == nullptr;
      if (name != nullptr) made.insert(qname_of(name->value.first()));
    } else if (const auto* call = expr.as<ir::CallBuiltin>()) {
      const Builtin& function = *call->function;
      if (function.name.uri() == vocabulary::xsparql && function.result.item.type == Type::node)
        open_namespaces.insert("");
    }
  }

  std::vector<std::pair<Name, SourceSpan>> steps;
  absl::flat_hash_set<Name> asked;
  absl::flat_hash_set<Name> made;
  // Built-ins and SQL rows make elements of any name in these.
  std::set<std::string_view> open_namespaces{vocabulary::fn};
  bool has_computed_names = false;
};

std::string namespace_phrase(Name name) {
  return name.uri().empty() ? "no namespace" : fmt::format("the namespace {}", name.uri());
}

}  // namespace

void warn_of_namespace_slips(const ir::Program& program, Context& context) {
  const absl::flat_hash_set<Name>& seen = context.state<SeenElements>().names;
  if (seen.empty() || !context.services().log) return;
  const NamesInProgram names(program);
  if (names.has_computed_names) return;
  std::map<std::string_view, Name> unasked;
  for (const Name name : seen) {
    if (names.asked.contains(name)) continue;
    Name& least = unasked.try_emplace(name.local(), name).first->second;
    if (name.uri() < least.uri()) least = name;
  }
  for (const auto& [name, span] : names.steps) {
    const auto namesake = unasked.find(name.local());
    if (namesake == unasked.end() || seen.contains(name) ||
        names.open_namespaces.contains(name.uri()))
      continue;
    // A constructor of the same name is no excuse where it lends the step its namespace.
    if (names.made.contains(name) && (name.uri().empty() || !name.prefix().empty())) continue;
    context.warn(Error("", "this step asks for {} in {}, but the documents have it in {}",
                       name.local(), namespace_phrase(name), namespace_phrase(namesake->second))
                     .at(span)
                     .hint(fmt::format("*:{} finds it in any namespace", name.local())));
  }
}

}  // namespace xsparql::engine
