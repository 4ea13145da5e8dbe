#include "compiler/optimizer/comparison.hpp"
#include "compiler/optimizer/passes.hpp"

namespace xsparql::optimizer {
namespace {

std::optional<std::uint64_t> as_count(const ir::Expr& expr) {
  if (const auto* convert = expr.as<ir::Convert>()) return as_count(convert->input);
  const auto* constant = expr.as<ir::Constant>();
  if (constant == nullptr || !constant->value.is_single()) return std::nullopt;
  const Item& number = constant->value.first();
  if (number.type() != Type::integer || number.has_object() || number.word() < 0)
    return std::nullopt;
  return static_cast<std::uint64_t>(number.word());
}

// The last position that an operator lets through, if it is a Select on that position.
std::optional<std::uint64_t> last_position(const ir::Operator& op, ir::Variable position) {
  const std::optional<Comparison> comparison = as_comparison(op);
  if (!comparison) return std::nullopt;
  for (const Comparison& each : {*comparison, comparison->mirrored()}) {
    const auto* read = each.left->as<ir::Read>();
    const bool is_upper_bound = each.comparator == Comparator::equal ||
                                each.comparator == Comparator::less ||
                                each.comparator == Comparator::less_equal;
    if (read != nullptr && read->variable == position && is_upper_bound)
      return as_count(*each.right);
  }
  return std::nullopt;
}

// So many tuples give at least so many items, if none gives nothing.
void limit_tuples(ir::Expr& items, std::uint64_t count, const ir::Program& program) {
  auto* loop = items.as<ir::Loop>();
  if (loop != nullptr && !ir::shape_of(loop->result, program).may_be_empty()) {
    loop->plan.emplace_back(items.span(), ir::Slice{.limit = count});
  }
}

bool is_sorted_or_from_sql(const ir::Expr& items) {
  const auto* loop = items.as<ir::Loop>();
  return loop != nullptr && !loop->plan.empty() && loop->plan.back().is<ir::Sort, ir::SqlScan>();
}

void limit_argument(ir::Expr& expr, const ir::Program& program) {
  auto* measure = expr.as<ir::Measure>();
  if (measure != nullptr && measure->kind == ir::Measure::Kind::first &&
      is_sorted_or_from_sql(measure->input)) {
    limit_tuples(measure->input, 1, program);
  }
  auto* call = expr.as<ir::CallBuiltin>();
  const std::string_view name = call == nullptr ? "" : call->function->declaration.name;
  if (name == "op:filter") {
    if (const auto position = as_count(call->arguments[1]))
      limit_tuples(call->arguments[0], *position, program);
  } else if (name == "fn:subsequence" && call->arguments.size() == 3) {
    const auto start = as_count(call->arguments[1]);
    const auto length = as_count(call->arguments[2]);
    if (start && length && *start > 0)
      limit_tuples(call->arguments[0], *start - 1 + *length, program);
  }
}

void limit_positions(ir::Plan& plan, const ir::Program& program) {
  for (std::size_t i = 0; i + 1 < plan.size(); ++i) {
    // A For counts anew for each tuple before it.
    auto* scan = i == 0 ? plan[i].as<ir::For>() : nullptr;
    const auto* ordinal = plan[i].as<ir::Ordinal>();
    std::optional<ir::Variable> position = scan != nullptr ? scan->position : std::nullopt;
    if (ordinal != nullptr) position = ordinal->variable;
    const std::optional<std::uint64_t> last =
        position ? last_position(plan[i + 1], *position) : std::nullopt;
    if (!last || *last == 0) continue;
    if (scan != nullptr) limit_tuples(scan->input, *last, program);
    const SourceSpan span = plan[i + 1].span();
    plan.emplace(plan.begin() + static_cast<std::ptrdiff_t>(scan != nullptr ? i + 1 : i), span,
                 ir::Slice{.limit = last});
    ++i;
  }
}

}  // namespace

// XQuery has no LIMIT, but `[position() <= 10]`, `count`, head() and subsequence() say the same.
// A Slice stops the loop there, and a database can be told.
void limit_loops(ir::Program& program) {
  ir::edit_exprs(program, [&](ir::Expr& expr) { limit_argument(expr, program); });
  ir::edit_plans(program, [&](ir::Plan& plan) { limit_positions(plan, program); });
}

}  // namespace xsparql::optimizer
