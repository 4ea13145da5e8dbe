#include "compiler/analysis/names.hpp"
#include "compiler/analysis/types.hpp"
#include "compiler/lowering/lowerer.hpp"
#include "runtime/model/vocabulary.hpp"

namespace xsparql::lowering {
namespace {

struct Case {
  ir::Expr condition;
  ir::Expr result;
};

ir::Expr first_that_holds(std::vector<Case> cases, ir::Expr otherwise) {
  for (; !cases.empty(); cases.pop_back()) {
    otherwise = conditional(std::move(cases.back().condition), std::move(cases.back().result),
                            std::move(otherwise));
  }
  return otherwise;
}

ir::Expr lower_handler(const ast::Expr& handler, ir::Variable error, Lowerer& lowerer) {
  const analysis::Scope::Block block(lowerer.scope());
  const SourceSpan span = handler.span();
  ir::Plan plan;
  std::int64_t member = 0;
  for (const std::string_view part : ir::Try::error_parts) {
    const Name name(vocabulary::err, part, "err");
    ir::Expr value =
        lowerer.call("op:lookup", span, read(span, error), constant(span, Item::integer(++member)));
    lowerer.scope().declare({name, lowerer.add_let(plan, name.lexical(), std::move(value))});
  }
  return loop(span, std::move(plan), lowerer.lower(handler));
}

}  // namespace

ir::Expr lower_form(const ast::IfExpr& branch, SourceSpan span, Lowerer& lowerer) {
  return {span, ir::If{lowerer.lower(branch.condition), lowerer.lower(branch.then),
                       lowerer.lower(branch.otherwise)}};
}

ir::Expr lower_form(const ast::SwitchExpr& branch, SourceSpan span, Lowerer& lowerer) {
  ir::Plan plan;
  const ir::Variable operand = lowerer.add_let(plan, "switch", lowerer.lower(branch.operand));
  std::vector<Case> cases;
  for (const ast::SwitchCase& each : branch.cases) {
    std::vector<ir::Expr> tests;
    tests.reserve(each.values.size());
    for (const ast::Expr& value : each.values) {
      tests.push_back(
          lowerer.call("op:case", value.span(), read(span, operand), lowerer.lower(value)));
    }
    cases.push_back({any_of(span, std::move(tests)), lowerer.lower(each.result)});
  }
  return loop(span, std::move(plan),
              first_that_holds(std::move(cases), lowerer.lower(branch.otherwise)));
}

ir::Expr lower_form(const ast::TypeswitchExpr& branch, SourceSpan span, Lowerer& lowerer) {
  ir::Plan plan;
  const ir::Variable operand = lowerer.add_let(plan, "typeswitch", lowerer.lower(branch.operand));
  std::vector<Case> cases;
  for (const ast::TypeswitchCase& each : branch.cases) {
    std::vector<ir::Expr> tests;
    tests.reserve(each.types.size());
    for (const ast::SequenceType& type : each.types) {
      tests.emplace_back(
          type.span,
          ir::InstanceOf{read(span, operand), analysis::resolve_type(type, lowerer.statics())});
    }
    const analysis::Scope::Block block(lowerer.scope());
    if (each.variable) lowerer.scope().declare({lowerer.variable_name(*each.variable), operand});
    cases.push_back({any_of(span, std::move(tests)), lowerer.lower(each.result)});
  }
  ir::Expr otherwise = std::move(cases.back().result);
  cases.pop_back();
  return loop(span, std::move(plan), first_that_holds(std::move(cases), std::move(otherwise)));
}

ir::Expr lower_form(const ast::TryExpr& guarded, SourceSpan span, Lowerer& lowerer) {
  ir::Try lowered{lowerer.lower(guarded.body),
                  lowerer.add_variable("error", ir::Shape::one(Type::array))};
  for (const ast::CatchClause& clause : guarded.catches) {
    std::vector<NodeTest> codes;
    codes.reserve(clause.codes.size());
    for (const ast::NameTest& code : clause.codes) {
      codes.push_back(analysis::resolve_name_test(code, std::nullopt, lowerer.statics()));
    }
    lowered.catches.push_back(
        {std::move(codes), lower_handler(clause.result, lowered.error, lowerer)});
  }
  return {span, std::move(lowered)};
}

}  // namespace xsparql::lowering
