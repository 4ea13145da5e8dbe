#include "runtime/ir/printing.hpp"
#include "runtime/ir/traversal.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/utf8.hpp"

namespace xsparql::ir {
namespace {

using BoxId = std::size_t;

constexpr std::size_t label_width = 72;
constexpr std::size_t tooltip_width = 2000;

std::string as_label(std::string_view text, std::size_t widest) {
  std::string label;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find('\n', start), text.size());
    const std::string_view line = text.substr(start, end - start);
    const std::string_view shown = line.substr(0, utf8::offset(line, widest));
    for (const char c : shown) {
      if (c == '"' || c == '\\') label += '\\';
      label += c;
    }
    label += shown.size() < line.size() ? "...\\l" : "\\l";
    start = end + 1;
  }
  return label;
}

std::string first_line(std::string text) {
  const std::size_t end = text.find('\n');
  return end == std::string::npos ? text : text.erase(end) + " ...";
}

// The workbench styles a box by its class.
struct BoxStyle {
  std::string_view name;
  std::string_view colour;
};

constexpr BoxStyle result_style{"result", "#ffffff"};

BoxStyle style_of(const Operator& op) {
  if (op.is<SqlScan>()) return {"sql", "#fde9c9"};
  if (op.is<Match, Reach, RemoteScan>()) return {"rdf", "#d9ecd5"};
  if (op.is<HashJoin, Join, Union>()) return {"join", "#e6dcf2"};
  return multiplies(op) ? BoxStyle{"loop", "#d8e7f7"} : BoxStyle{"plain", "#f4f4f4"};
}

class Drawing {
 public:
  Drawing(const Program& program, const PrintOptions& options) : printer_(program, options) {}

  void add_root(const std::string& title, const Expr& expr) {
    add_loops(expr, add_box(title, result_style));
  }
  std::string finish() const {
    return "digraph plan {\n  node [shape=box, style=\"filled,rounded\", fontname=\"monospace\", "
           "fontsize=10];\n" +
           body_ + "}\n";
  }

 private:
  BoxId add_box(std::string_view text, BoxStyle style) {
    const std::string label = as_label(text, label_width);
    const std::string whole = as_label(text, tooltip_width);
    body_ +=
        fmt::format("  n{} [label=\"{}\", fillcolor=\"{}\", class=\"{}\"{}];\n", boxes_, label,
                    style.colour, style.name, whole == label ? "" : ", tooltip=\"" + whole + '"');
    return boxes_++;
  }
  void add_arrow(std::optional<BoxId> from, BoxId to, std::string_view style) {
    if (from) body_ += fmt::format("  n{} -> n{} [style={}];\n", *from, to, style);
  }

  // Draws the loops in an expression, which feed the box that has it.
  void add_loops(const Expr& expr, BoxId owner) {
    if (const auto* loop = expr.as<Loop>()) {
      const std::optional<BoxId> last = add_plan(loop->plan);
      const BoxId result =
          add_box("return " + first_line(printer_.text(loop->result)), result_style);
      add_arrow(last, result, "solid");
      add_arrow(result, owner, "dashed");
      return add_loops(loop->result, result);
    }
    for_each_part(expr, {[&](const Expr& part) { add_loops(part, owner); }, [](const Plan&) {}});
  }

  std::optional<BoxId> add_plan(const Plan& plan) {
    std::optional<BoxId> last;
    const std::vector<std::string> costs = printer_.costs(plan);
    for (std::size_t i = 0; i < plan.size(); ++i) {
      const Operator& op = plan[i];
      // What these hold is no plan of their own, so it goes into the box.
      const bool is_source = op.is<Match, SqlScan, RemoteScan>();
      const std::string text = is_source ? printer_.text(op) : first_line(printer_.text(op));
      const BoxId box = add_box(text + '\n' + costs[i], style_of(op));
      add_arrow(std::exchange(last, box), box, "solid");
      if (is_source) continue;
      for_each_part(op, {[&](const Expr& part) { add_loops(part, box); },
                         [&](const Plan& inner) { add_arrow(add_plan(inner), box, "solid"); }});
    }
    return last;
  }

  Printer printer_;
  std::string body_;
  BoxId boxes_ = 0;
};

}  // namespace

std::string draw(const Program& program, const PrintOptions& options) {
  Drawing drawing(program, options);
  for (const Global& global : program.globals) {
    if (global.value) drawing.add_root("$" + global.name.display(), *global.value);
  }
  for (const Lambda& function : program.functions)
    drawing.add_root(function.name.display(), function.body);
  drawing.add_root("result", program.body);
  return drawing.finish();
}

}  // namespace xsparql::ir
