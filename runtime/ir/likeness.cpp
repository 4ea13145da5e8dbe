#include "runtime/ir/likeness.hpp"

#include <algorithm>

namespace xsparql::ir {
namespace {

bool is_same_constant(const Item& a, const Item& b) {
  return a.is_identical(b) ||
         (a.type() == b.type() && is_textual(a.type()) && a.text() == b.text());
}

// Whether both have the form, and pass the test.
template <class Form, class Node, class Test>
bool both_are(const Node& a, const Node& b, Test test) {
  const auto* x = a.template as<Form>();
  const auto* y = b.template as<Form>();
  return x != nullptr && y != nullptr && test(*x, *y);
}

}  // namespace

bool Likeness::alike(const Plan& a, const Plan& b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [&](const Operator& x, const Operator& y) { return alike(x, y); });
}

bool Likeness::alike(const Operator& a, const Operator& b) {
  const auto scans = [&](const For& x, const For& y) {
    return !x.position && !y.position && x.allowing_empty == y.allowing_empty &&
           alike(x.input, y.input) && pair(x.item, y.item);
  };
  const auto lets = [&](const Let& x, const Let& y) {
    return alike(x.value, y.value) && pair(x.variable, y.variable);
  };
  return both_are<For>(a, b, scans) || both_are<Let>(a, b, lets);
}

bool Likeness::alike(const Expr& a, const Expr& b) {
  const auto constants = [](const Constant& x, const Constant& y) {
    return std::equal(x.value.begin(), x.value.end(), y.value.begin(), y.value.end(),
                      is_same_constant);
  };
  const auto reads = [&](const Read& x, const Read& y) { return alike(x.variable, y.variable); };
  const auto globals = [](const ReadGlobal& x, const ReadGlobal& y) { return x.index == y.index; };
  const auto remembered = [&](const Once& x, const Once& y) { return alike(x.input, y.input); };
  const auto calls = [&](const CallBuiltin& x, const CallBuiltin& y) {
    return x.function == y.function && x.statics == y.statics &&
           x.function->declaration.effects == Effects::none &&
           std::equal(x.arguments.begin(), x.arguments.end(), y.arguments.begin(),
                      y.arguments.end(), [&](const Expr& p, const Expr& q) { return alike(p, q); });
  };
  return both_are<Constant>(a, b, constants) || both_are<Read>(a, b, reads) ||
         both_are<ReadGlobal>(a, b, globals) || both_are<Once>(a, b, remembered) ||
         both_are<CallBuiltin>(a, b, calls);
}

bool Likeness::alike(Variable a, Variable b) const {
  const auto found = twins_.find(a);
  return found != twins_.end() && found->second == b;
}

bool Likeness::pair(Variable a, Variable b) { return twins_.emplace(a, b).second; }

}  // namespace xsparql::ir
