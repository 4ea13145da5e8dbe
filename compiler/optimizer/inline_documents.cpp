#include <map>

#include "compiler/optimizer/document_calls.hpp"
#include "compiler/optimizer/loop_nest.hpp"
#include "compiler/optimizer/passes.hpp"

namespace xsparql::optimizer {
namespace {

// A local variable, or the index of a global one.
using Holder = std::variant<ir::Variable, std::size_t>;

std::optional<Holder> holder_read_by(const ir::Expr& expr) {
  if (const auto* read = expr.as<ir::Read>()) return read->variable;
  if (const auto* read = expr.as<ir::ReadGlobal>()) return read->index;
  return std::nullopt;
}

class DocumentInliner final : public LoopNest {
 public:
  explicit DocumentInliner(ir::Program& program) : LoopNest(program) {
    ir::for_each_node(program, {.expr = [&](const ir::Expr& expr) {
                        if (const auto holder = holder_read_by(expr)) ++reads_[*holder];
                        catches_errors_ = catches_errors_ || expr.is<ir::Try>();
                      }});
    for (std::size_t i = 0; i < program.globals.size(); ++i) {
      ir::Global& global = program.globals[i];
      if (global.value && !global.is_external && !global.name.empty()) offer(i, *global.value);
    }
    ir::edit_plans(program, [&](ir::Plan& plan) {
      for (ir::Operator& op : plan) {
        if (auto* let = op.as<ir::Let>()) offer(let->variable, let->value);
      }
    });
  }

 private:
  // Moved into a `try`, its error would be caught.
  void offer(Holder holder, ir::Expr& value) {
    std::vector<const ir::Step*> steps;
    if (!catches_errors_ && reads_[holder] == 1 && descent_from_document(value, steps) != nullptr)
      values_[holder] = &value;
  }

  void leave_expr(ir::Expr& expr, Depth depth) override {
    const std::optional<Holder> holder = holder_read_by(expr);
    if (!holder || depth != 0 || is_in_function()) return;
    if (const auto found = values_.find(*holder); found != values_.end())
      expr = std::exchange(*found->second, ir::Expr(expr.span(), ir::Constant()));
  }

  std::map<Holder, std::size_t> reads_;
  std::map<Holder, ir::Expr*> values_;
  bool catches_errors_ = false;
};

}  // namespace

// A variable that holds a document for one use, outside all loops, gives way to its value. That use
// can then read the document as a stream.
void inline_documents(ir::Program& program) { DocumentInliner(program).walk(); }

}  // namespace xsparql::optimizer
