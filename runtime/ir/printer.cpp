#include "runtime/ir/printing.hpp"
#include "runtime/ir/traversal.hpp"
#include "runtime/model/error.hpp"
#include "runtime/sources/projection.hpp"

namespace xsparql::ir {
namespace {

bool fits_a_line(std::string_view text) {
  constexpr std::size_t widest = 90;
  return text.size() <= widest && text.find('\n') == std::string_view::npos;
}

std::string projections_text(const Program& program, Printer& printer) {
  std::string text;
  std::set<const Projection*> shown{nullptr};
  const auto show = [&](const Projection* projection, std::string_view document) {
    if (shown.insert(projection).second)
      text += bracketed(fmt::format("kept of {}: {{", document), projection->display(), "}\n");
  };
  show(program.projection.get(), "the context item");
  for_each_node(
      program, {.expr = [&](const Expr& expr) {
        if (const auto* call = expr.as<CallBuiltin>(); call != nullptr && call->statics->projection)
          show(call->statics->projection.get(),
               call->arguments.empty() ? "the collection" : printer.text(call->arguments.front()));
      }});
  return text;
}

}  // namespace

std::string joined(const std::vector<std::string>& parts, std::string_view separator) {
  std::string text;
  for (const std::string& part : parts)
    text.append(&part == parts.data() ? "" : separator).append(part);
  return text;
}

std::string indented(std::string_view text) {
  std::string shifted = "  ";
  for (const char c : text) shifted += c == '\n' ? "\n  " : std::string(1, c);
  return shifted;
}

std::string hanging(std::string_view head, std::string_view body) {
  if (fits_a_line(body)) return fmt::format("{} {}", head, body);
  return fmt::format("{}\n{}", head, indented(body));
}

std::string bracketed(std::string_view open, const std::vector<std::string>& parts,
                      std::string_view close) {
  if (const std::string line = joined(parts); fits_a_line(line))
    return fmt::format("{}{}{}", open, line, close);
  return fmt::format("{}\n{}\n{}", open, indented(joined(parts, ",\n")), close);
}

std::string Printer::text(Variable variable) {
  const auto [entry, is_new] = names_.try_emplace(variable);
  if (is_new) {
    const std::string& name = program_.info(variable).name;
    const std::size_t count = ++name_counts_[name];
    entry->second = count == 1 ? fmt::format("${}", name) : fmt::format("${}#{}", name, count);
  }
  return entry->second;
}

std::string Printer::text(const Lambda& function) {
  const std::string name = function.name.empty() ? "" : " " + function.name.display();
  const std::string head = fmt::format("function{}({})", name, joined(texts(function.parameters)));
  return bracketed(head + " {", {text(function.body)}, "}");
}

std::string print(const Program& program, const PrintOptions& options) {
  Printer printer(program, options);
  std::string text;
  for (const Global& global : program.globals) {
    if (!global.value) continue;
    const std::string name =
        global.name.empty() ? "context item" : "variable $" + global.name.display();
    text += hanging(name + " :=", printer.text(*global.value)) + "\n";
  }
  for (const Lambda& function : program.functions) text += printer.text(function) + "\n";
  text += printer.text(program.body) + "\n";
  text += projections_text(program, printer);
  for (const Remark& remark : program.remarks) {
    const Place place = remark.span.file->place(remark.span.begin, remark.span.end);
    text += fmt::format("{}:{}:{}: stays a loop: {}\n", place.file, place.line, place.column,
                        remark.text);
  }
  return text;
}

}  // namespace xsparql::ir
