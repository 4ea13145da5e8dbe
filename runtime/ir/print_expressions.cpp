#include <array>

#include "runtime/ir/printing.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/axis_names.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/term.hpp"

namespace xsparql::ir {
namespace {

template <class Enum, std::size_t Size>
std::string_view word_for(Enum value, const std::array<std::string_view, Size>& words) {
  return words.at(static_cast<std::size_t>(value));
}

std::string item_text(const Item& item) {
  if (is_term(item.type())) return view_of(item).display();
  std::string text = string_of(item);
  if (item.type() == Type::qname || is_numeric(item.type()) || item.type() == Type::boolean)
    return text;
  std::replace(text.begin(), text.end(), '\n', ' ');
  return fmt::format("\"{}\"", text);
}

class ExprPrinter {
 public:
  explicit ExprPrinter(Printer& printer) : printer_(printer) {}

  std::string operator()(const Constant& constant) const {
    if (constant.value.is_single()) return item_text(constant.value.first());
    std::vector<std::string> items;
    for (const Item& item : constant.value) items.push_back(item_text(item));
    return bracketed("(", items, ")");
  }
  std::string operator()(const Read& read) const { return printer_.text(read.variable); }
  std::string operator()(const ReadGlobal& read) const {
    const Name name = printer_.program().globals[read.index].name;
    return name.empty() ? "." : "$" + name.display();
  }
  std::string operator()(const Concat& concat) const { return call("", concat.operands); }
  std::string operator()(const Coalesce& coalesce) const {
    return call("coalesce", coalesce.operands);
  }
  std::string operator()(const Range& range) const { return infix(range.first, "to", range.last); }
  std::string operator()(const If& branch) const {
    const std::vector<std::string> parts{hanging("if", text(branch.condition)),
                                         hanging("then", text(branch.then)),
                                         hanging("else", text(branch.otherwise))};
    return joined(parts, branch.then.is<Constant, Read>() && branch.otherwise.is<Constant, Read>()
                             ? " "
                             : "\n");
  }
  std::string operator()(const Logical& logical) const {
    return call(word_for(logical.kind, std::array<std::string_view, 3>{"and", "or", "not"}),
                logical.operands);
  }
  std::string operator()(const Compare& compare) const {
    constexpr std::array<std::string_view, 6> of_values{"eq", "ne", "lt", "le", "gt", "ge"};
    const std::array<std::string_view, 4> signs{word_for(compare.comparator, of_values),
                                                sign_of(compare.comparator), "same-term",
                                                "compatible"};
    return infix(compare.left, word_for(compare.kind, signs), compare.right);
  }
  std::string operator()(const Calculate& calculate) const {
    constexpr std::array<std::string_view, 6> signs{"+", "-", "*", "div", "idiv", "mod"};
    return infix(calculate.left, word_for(calculate.operation, signs), calculate.right);
  }
  std::string operator()(const Step& step) const {
    const NodeTest& test = step.test;
    const bool is_name = test.tests_local && test.tests_namespace && !test.tests_root_element &&
                         test.kind != NodeKind::processing_instruction;
    return fmt::format("{}/{}{}", operand(step.input), axis_prefix(step.axis),
                       is_name ? test.name.display() : test.display());
  }
  std::string operator()(const DocumentOrder& sort) const {
    return call("document-order", sort.input);
  }
  std::string operator()(const Loop& loop) const {
    const std::string plan = printer_.text(loop.plan);
    return plan + (plan.empty() ? "" : "\n") + hanging("return", text(loop.result));
  }
  std::string operator()(const Measure& measure) const {
    return call(word_for(measure.kind, std::array<std::string_view, 7>{"exists", "count", "head",
                                                                       "sum", "avg", "min", "max"}),
                measure.input);
  }
  std::string operator()(const Once& once) const { return call("once", once.input); }
  std::string operator()(const Convert& convert) const {
    return convert.exact ? typed(convert.input, "treat as", convert.type.display())
                         : text(convert.input);
  }
  std::string operator()(const InstanceOf& test) const {
    return typed(test.input, "instance of", test.type.display());
  }
  std::string operator()(const Cast& cast) const {
    return cast.only_tests ? typed(cast.input, "castable as", type_name(cast.type))
                           : call(type_name(cast.type), cast.input);
  }
  std::string operator()(const CallBuiltin& builtin) const {
    std::string_view name = builtin.function->declaration.name;
    if (name == "op:doc-parts") return fmt::format("stream({})", text(builtin.arguments.front()));
    if (name.starts_with("op:folded")) return text(builtin.arguments.front());
    if (name == "op:announce") return "announce the addresses to come";
    if (name == "op:dataset") {
      const auto* named = builtin.arguments[1].as<Constant>();
      std::vector<std::string> sources{text(builtin.arguments[0])};
      if (named == nullptr || !named->value.empty())
        sources.push_back("named " + text(builtin.arguments[1]));
      return bracketed("dataset(", sources, ")");
    }
    if (name.starts_with("fn:")) name.remove_prefix(3);
    return call(name, builtin.arguments);
  }
  std::string operator()(const CallFunction& declared) const {
    return call(printer_.program().functions[declared.index].name.display(), declared.arguments);
  }
  std::string operator()(const CallDynamic& dynamic) const {
    const std::string function = operand(dynamic.function);
    std::vector<std::string> arguments;
    for (const std::optional<Expr>& argument : dynamic.arguments)
      arguments.push_back(argument ? text(*argument) : "?");
    return bracketed(function + "(", arguments, ")");
  }
  std::string operator()(const Lambda& lambda) const { return printer_.text(lambda); }
  std::string operator()(const FindFunction& find) const {
    return bracketed("function-lookup(", {text(find.name), text(find.arity)}, ")");
  }
  std::string operator()(const Try& guarded) const {
    std::string all = hanging("try", text(guarded.body));
    for (const Try::Catch& clause : guarded.catches)
      all += "\n" + hanging("catch", text(clause.handler));
    return all;
  }
  std::string operator()(const NewNode& node) const {
    constexpr std::array<std::string_view, 7> kinds{
        "document",  "element",  "text", "comment", "processing-instruction",
        "attribute", "namespace"};
    const std::string name = node.name ? " " + text(*node.name) : "";
    return bracketed(fmt::format("{}{} {{", word_for(node.kind, kinds), name),
                     printer_.texts(node.content), "}");
  }
  std::string operator()(const NewGraph& graph) const {
    return bracketed("graph {", {text(graph.content)}, "}");
  }
  std::string operator()(const AddStatement& add) const {
    std::vector<std::string> terms{text(add.subject), text(add.predicate), text(add.object)};
    if (add.graph) terms.push_back(text(*add.graph));
    if (add.annotation) terms.push_back(text(*add.annotation));
    return bracketed("statement(", terms, ")");
  }

 private:
  std::string text(const Expr& expr) const { return printer_.text(expr); }
  std::string operand(const Expr& expr) const {
    if (const auto* convert = expr.as<Convert>(); convert != nullptr && !convert->exact)
      return operand(convert->input);
    const bool is_open = expr.is<Range, If, Compare, Calculate, Loop, Try, InstanceOf, Convert>();
    return is_open ? call("", expr) : text(expr);
  }
  std::string call(std::string_view name, const Expr& argument) const {
    return bracketed(fmt::format("{}(", name), {text(argument)}, ")");
  }
  std::string call(std::string_view name, const std::vector<Expr>& arguments) const {
    return bracketed(fmt::format("{}(", name), printer_.texts(arguments), ")");
  }
  std::string infix(const Expr& left, std::string_view sign, const Expr& right) const {
    const std::string first = operand(left);
    return fmt::format("{} {} {}", first, sign, operand(right));
  }
  std::string typed(const Expr& input, std::string_view words, std::string_view type) const {
    return fmt::format("{} {} {}", operand(input), words, type);
  }

  Printer& printer_;
};

}  // namespace

std::string_view sign_of(Comparator comparator) {
  return word_for(comparator, std::array<std::string_view, 6>{"=", "!=", "<", "<=", ">", ">="});
}

std::string Printer::text(const Expr& expr) { return expr.visit(ExprPrinter(*this)); }

}  // namespace xsparql::ir
