#include "../target.hpp"
#include "compiler/lowering/lowering.hpp"
#include "compiler/optimizer/optimizer.hpp"
#include "runtime/execution/executable.hpp"
#include "runtime/ir/printer.hpp"
#include "runtime/ir/traversal.hpp"
#include "runtime/model/utf8.hpp"

// A program, in each dialect, from its text to its executable plan. Nothing is opened or run.
namespace xsparql::fuzz {
namespace {

bool needs_database(const ir::Program& program) {
  bool has_scan = false;
  ir::for_each_node(program, {.op = [&](const ir::Operator& op) {
                      has_scan |= op.as<ir::SqlScan>() != nullptr;
                    }});
  return has_scan;
}

template <class Result>
Result refuse_to_read(std::string_view reference, std::string_view /*base*/) {
  throw Error("", "there is no {}", excerpt(reference));
}

void compile_as(syntax::Dialect dialect, std::string_view text) {
  analysis::ModuleSet modules =
      analysis::load_modules({"input", "file:///input", std::string(text)},
                             {.dialect = dialect,
                              .read = refuse_to_read<SourceFile>,
                              .read_serialization = refuse_to_read<Serialization>});
  ir::Program program = lowering::lower(modules, {.warn = [](const Error& e) { e.render(); }});
  if (needs_database(program)) return;
  optimizer::optimize(program);
  require(!ir::print(program).empty(), "a plan can be printed");
  const execution::Executable executable(program);
}

}  // namespace

void compiler(std::string_view bytes) {
  using syntax::Dialect;
  if (utf8::first_invalid(bytes) != std::string_view::npos) return;
  for (const Dialect dialect :
       {Dialect::xsparql, Dialect::xquery, Dialect::sparql, Dialect::update})
    succeeds([&] { compile_as(dialect, bytes); });
}

}  // namespace xsparql::fuzz
