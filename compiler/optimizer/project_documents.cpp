#include <algorithm>

#include "compiler/optimizer/document_calls.hpp"
#include "compiler/optimizer/loop_nest.hpp"
#include "compiler/optimizer/passes.hpp"
#include "compiler/optimizer/reach_analysis.hpp"
#include "runtime/model/atomize.hpp"

namespace xsparql::optimizer {
namespace {

// The file name in an address that is written out, if no other spelling can hide it.
std::optional<std::string> written_file_name(const ir::CallBuiltin& call) {
  if (call.function->declaration.name == "fn:collection") return std::nullopt;
  const auto* written = call.arguments.front().as<ir::Constant>();
  if (written == nullptr || !written->value.is_single()) return std::nullopt;
  const std::string address = string_of(written->value.first());
  std::string name = address.substr(address.rfind('/') + 1);
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '.' || c == '-' || c == '_';
  };
  const bool is_name = name.find_first_not_of('.') != std::string::npos;
  return is_name && std::all_of(name.begin(), name.end(), is_plain) ? std::optional(name)
                                                                    : std::nullopt;
}

// Sorts the places that give documents, so that those which may give the same one are together.
class Documents {
 public:
  explicit Documents(const ir::Program& program) {
    bool are_all_named = true;
    ir::for_each_node(program, {.expr = [&](const ir::Expr& expr) {
                        const auto* global = expr.as<ir::ReadGlobal>();
                        const auto* call = expr.as<ir::CallBuiltin>();
                        if (call != nullptr
                                ? !loads_documents(*call)
                                : global == nullptr || global->index != ir::Program::context_item) {
                          return;
                        }
                        const auto name = call == nullptr ? std::nullopt : written_file_name(*call);
                        are_all_named = are_all_named && name;
                        names_[call] = name.value_or("");
                      }});
    for (auto& [call, name] : names_) {
      if (!are_all_named) name.clear();
      ++groups_.try_emplace(name, Group{groups_.size()}).first->second.places;
    }
  }

  std::size_t count() const { return groups_.size(); }
  // Null stands for the context item.
  bool has(const ir::CallBuiltin* call) const { return names_.contains(call); }
  std::size_t number_of(const ir::CallBuiltin* call) const { return group_of(call).number; }
  bool is_alone(const ir::CallBuiltin* call) const { return group_of(call).places == 1; }

 private:
  struct Group {
    std::size_t number;
    std::size_t places = 0;
  };
  const Group& group_of(const ir::CallBuiltin* call) const { return groups_.at(names_.at(call)); }

  std::map<const ir::CallBuiltin*, std::string> names_;
  std::map<std::string, Group> groups_;
};

// A document that one path reads once, from the top down, is read part by part.
class DocumentStreamer final : public LoopNest {
 public:
  DocumentStreamer(ir::Program& program, const Documents& documents, ReachAnalysis& reach)
      : LoopNest(program), documents_(documents), reach_(reach) {}

 private:
  void enter_expr(ir::Expr& expr, Depth depth) override {
    const auto is_reached_once = [](const Surrounding& each) {
      return each.op != nullptr && each.depth == 0;
    };
    std::vector<const ir::Step*> steps;
    ir::Expr* source = descent_from_document(expr, steps);
    if (source == nullptr || steps.empty() || depth != 0 || is_in_function() ||
        !std::all_of(surroundings().begin(), surroundings().end(), is_reached_once)) {
      return;
    }
    ir::CallBuiltin& call = *source->as<ir::CallBuiltin>();
    if (!documents_.is_alone(&call)) return;
    Projection& projection = reach_.projection(documents_.number_of(&call));
    std::size_t records = Projection::root;
    for (const ir::Step* step : steps) records = projection.step(records, step->axis, step->test);
    call.function = &standard_library().get("op:doc-parts", 2);
    call.arguments.emplace_back(source->span(),
                                ir::Constant{Item::integer(static_cast<std::int64_t>(records))});
  }

  const Documents& documents_;
  ReachAnalysis& reach_;
};

}  // namespace

// Tells the readers of XML documents which parts the program can reach, so that they keep no more.
void project_documents(ir::Program& program) {
  const Documents documents(program);
  if (documents.count() == 0) return;
  const auto number_of = [&](const ir::CallBuiltin* call) { return documents.number_of(call); };
  ReachAnalysis reach(program, documents.count(), number_of);
  if (!reach.is_bounded()) return;
  if (!reach.looks_around()) DocumentStreamer(program, documents, reach).walk();

  std::vector<std::shared_ptr<const Projection>> projections(documents.count());
  for (std::size_t i = 0; i < projections.size(); ++i) {
    if (!reach.projection(i).paths[Projection::root].keeps_all)
      projections[i] = std::make_shared<const Projection>(std::move(reach.projection(i)));
  }
  if (documents.has(nullptr)) program.projection = projections[number_of(nullptr)];
  ir::edit_exprs(program, [&](ir::Expr& expr) {
    auto* call = expr.as<ir::CallBuiltin>();
    if (call == nullptr || !documents.has(call)) return;
    const auto statics = std::make_shared<StaticContext>(*call->statics);
    statics->projection = projections[number_of(call)];
    call->statics = statics;
  });
}

}  // namespace xsparql::optimizer
