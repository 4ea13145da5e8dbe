#include <algorithm>

#include "compiler/optimizer/loop_nest.hpp"
#include "compiler/optimizer/passes.hpp"
#include "runtime/ir/sql_statements.hpp"
#include "runtime/model/error.hpp"

namespace xsparql::optimizer {
namespace {

class LoopCritic final : public LoopNest {
 public:
  using LoopNest::LoopNest;

 private:
  void enter_operator(ir::Plan& plan, std::size_t index, Depth depth) override {
    const ir::Operator& op = plan[index];
    if (depth == 0 || op.span().file == nullptr || is_wrapper(op)) return;
    std::string text = reason(op, depth);
    std::vector<ir::Remark>& remarks = program().remarks;
    const auto is_same = [&](const ir::Remark& other) {
      return other.span.file == op.span().file && other.span.begin == op.span().begin;
    };
    if (!text.empty() && std::none_of(remarks.begin(), remarks.end(), is_same))
      remarks.push_back({op.span(), std::move(text)});
  }

  // Empty if the operator is a join, or no scan.
  std::string reason(const ir::Operator& op, Depth depth) {
    if (const auto* scan = op.as<ir::SqlScan>()) return sql_reason(*scan);
    const bool is_invariant = depth_of(ir::free_variables(op)) < depth;
    if (const auto* scan = op.as<ir::RemoteScan>()) {
      if (is_invariant || (scan->batch && scan->batch->forecast)) return "";
      return scan->outer_order
                 ? "its outer values cannot be known ahead, so each tuple gets a request"
                 : "neither VALUES nor a union of sub-selects means the same, so each tuple gets a "
                   "request";
    }
    const auto* scan = op.as<ir::For>();
    if (scan == nullptr && !op.is<ir::Match>()) return "";
    if (!is_invariant) {
      // A path's own steps, and a pattern's look-ups, are no loops that anyone wrote.
      if (scan == nullptr || program().info(scan->item).name == ".") return "";
      return "what it scans depends on the outer tuple, so there is nothing to share";
    }
    if (!purity().is_pure(op)) return "it makes new nodes, or has another effect, each time";
    return "it has no `=`, `<` or `>` that a table can answer, so every pair is tried";
  }

  static std::string sql_reason(const ir::SqlScan& scan) {
    if (scan.join_conditions) return "";
    if (scan.statement) return "its SQL is the program's own, so it is sent each time";
    const bool is_known = ir::selection_of(scan.select) != ir::Selection::unknown;
    return fmt::format("{}, so the database answers for each tuple{}",
                       is_known ? "an outer value is used otherwise than to select rows by a column"
                                : "it calls a SQL function that may be an aggregate",
                       scan.forecast ? ", many in one statement" : " in a statement of its own");
  }
};

}  // namespace

// Says, for `explain`, why a scan still runs for each tuple of a loop.
void remark_on_loops(ir::Program& program) { LoopCritic(program).walk(); }

}  // namespace xsparql::optimizer
