#include <algorithm>

#include "compiler/optimizer/forecast.hpp"
#include "compiler/optimizer/internal_call.hpp"
#include "compiler/optimizer/passes.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/uri.hpp"

namespace xsparql::optimizer {
namespace {

bool fetches(const ir::CallBuiltin& call) {
  constexpr std::array<std::string_view, 7> readers{
      "fn:doc",           "fn:json-doc",     "fn:unparsed-text", "fn:unparsed-text-lines",
      "xsparql:json-doc", "xsparql:csv-doc", "op:dataset"};
  return std::find(readers.begin(), readers.end(), call.function->declaration.name) !=
         readers.end();
}

ir::Expr base_of(const ir::CallBuiltin& call, SourceSpan span) {
  if (call.function->declaration.name == "op:dataset") return call.arguments.back();
  return {span, ir::Constant{Item::string(call.statics->base_uri)}};
}

class AddressAnnouncer final : public LoopNest {
 public:
  using LoopNest::LoopNest;

  // Written addresses are announced together, at the start.
  void announce_constants() {
    if (written_.size() < 2) return;
    ir::Expr& body = program().body;
    const SourceSpan span = body.span();
    ir::Expr announce = internal_call("op:announce", span,
                                      {{span, ir::Constant{written_}},
                                       {span, ir::Constant{readers_}},
                                       {span, ir::Constant{Item::string("")}}});
    ir::Plan plan{{span, ir::Let{std::move(announce), program().add_variable("_")}}};
    body = ir::Expr(span, ir::Loop{std::move(plan), std::move(body)});
  }

 private:
  void leave_expr(ir::Expr& expr, Depth depth) override {
    auto* call = expr.as<ir::CallBuiltin>();
    if (call == nullptr || !fetches(*call) || is_in_function()) return;
    ir::Expr& address = call->arguments.front();
    const ir::Expr base = base_of(*call, expr.span());
    if (const auto* written = address.as<ir::Constant>())
      return note_constant(*written, base, *call);
    std::optional<ir::Expr> all = depth == 0 ? std::nullopt : forecast(address, 0, *this);
    if (all) address = announcing(std::move(address), std::move(*all), base, *call);
  }

  // One that a branch guards may be meant not to be fetched.
  void note_constant(const ir::Constant& written, const ir::Expr& base,
                     const ir::CallBuiltin& call) {
    const auto is_guard = [](const Surrounding& each) {
      return each.plan == nullptr || each.op->is<ir::Select>();
    };
    if (!written.value.is_single() ||
        std::any_of(surroundings().begin(), surroundings().end(), is_guard))
      return;
    const std::string address = resolve_uri(string_of(written.value.first()),
                                            base.as<ir::Constant>()->value.first().text());
    if (!address.starts_with("http")) return;
    written_.push_back(Item::string(address));
    readers_.push_back(Item::string(call.function->declaration.name));
  }

  // The address, but the first one that needs a request announces them all.
  ir::Expr announcing(ir::Expr address, ir::Expr all, const ir::Expr& base,
                      const ir::CallBuiltin& call) {
    const SourceSpan span = address.span();
    const ir::Expr nothing(span, ir::Constant());
    const ir::Variable own = program().add_variable("address", ir::shape_of(address, program()));
    const ir::Expr read(span, ir::Read{own});
    ir::Expr safe(
        span, ir::Try{std::move(all), program().add_variable("error"), {{{NodeTest()}, nothing}}});
    const ir::Expr reader(span, ir::Constant{Item::string(call.function->declaration.name)});
    ir::Expr announce(
        span, ir::Once{internal_call("op:announce", span, {std::move(safe), reader, base})});
    ir::Expr if_remote(span, ir::If{internal_call("op:is-remote", span, {read, base}),
                                    std::move(announce), nothing});
    return {span, ir::Loop{{{span, ir::Let{std::move(address), own}},
                            {span, ir::Let{std::move(if_remote), program().add_variable("_")}}},
                           read}};
  }

  Sequence written_;
  Sequence readers_;  // Of each written address.
};

}  // namespace

// Tells the resources which HTTP addresses are to come, so that they are fetched concurrently.
void fetch_ahead(ir::Program& program) {
  AddressAnnouncer announcer(program);
  announcer.walk();
  announcer.announce_constants();
}

}  // namespace xsparql::optimizer
