#include "api/engine/mappings.hpp"

#include <algorithm>
#include <set>

#include "adapters/io/addresses.hpp"
#include "api/engine/compilation.hpp"
#include "api/engine/host_functions.hpp"
#include "compiler/lowering/lowerer.hpp"
#include "compiler/mappings/lowering.hpp"
#include "compiler/mappings/readers.hpp"
#include "compiler/optimizer/optimizer.hpp"
#include "runtime/execution/run.hpp"
#include "runtime/functions/mappings/mapping_support.hpp"
#include "runtime/ir/traversal.hpp"
#include "runtime/model/array.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/uri.hpp"
#include "runtime/sources/graph_value.hpp"

namespace xsparql::engine {
namespace {

constexpr std::string_view direct_language = "direct-mapping";

bool has_yarrrml_extension(std::string_view name) {
  const std::string extension = io::extension_of_name(name);
  return extension == "yml" || extension == "yaml" || extension == "yarrrml";
}

mappings::Mapping read_direct_mapping(const Options& options, Databases& databases,
                                      mappings::NullKeys null_keys) {
  // The base that the W3C's own tests use.
  const std::string base = options.base.empty() ? "http://example.com/base/" : options.base;
  return mappings::direct_mapping(databases, options.schemas, base, null_keys);
}

mappings::Mapping read_mapping(const Source& source, const SourceFile& file, const Options& options,
                               Context& context) {
  if (trim_space(file.text()).empty())
    throw Error("", "the mapping is empty").at(Place{source.name});
  const std::string extension = io::extension_of_name(source.name);
  const std::optional<rdf::Format> format = rdf::format_by_extension(extension);
  if (has_yarrrml_extension(source.name) || (!format && mappings::looks_like_yarrrml(file.text())))
    return mappings::read_yarrrml(file, options.external);
  // The options for reading RDF are meant for data, and not for this.
  rdf::Syntax syntax({.format = format.value_or(rdf::Format::turtle)});
  MemoryInput input(file.text(), {.name = source.name, .uri = source.uri, .charset = "utf-8"});
  mappings::RuleGraph graph;
  syntax.read(input, graph, context);
  return mappings::read_rml(graph, file, working_directory_uri());
}

std::string xquery_string(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : text)
    quoted += c == '"' || c == '&' ? fmt::format("&#{};", int{c}) : std::string(1, c);
  return quoted + '"';
}

struct SourcesRead : std::set<std::string> {};

// A mapping and its functions may be read many times in a run, and one warning is enough.
Source read_and_warn_once(std::string_view reference, std::string_view base, Context& context) {
  Resources& resources = *context.services().resources;
  const std::string uri = resources.locate(reference, base);
  return context.state<SourcesRead>().insert(uri).second ? read_source(reference, base, context)
                                                         : read_source(*resources.open(uri, ""));
}

// A main module that does nothing but import the user's functions.
analysis::ModuleSet load_functions(const Source& mapping, const Options& options,
                                   Context& context) {
  const auto read = [&](std::string_view reference, std::string_view base) {
    return source_file(read_and_warn_once(reference, base, context), syntax::Dialect::xquery);
  };
  std::string imports;
  for (const std::string& location : options.functions) {
    const SourceFile file = read(location, working_directory_uri());
    const ast::Module module = syntax::parse(file, syntax::Dialect::xquery);
    if (!module.library) {
      throw Error("", "{} is not a library module", file.name())
          .hint("start it with `module namespace PREFIX = \"IRI\";`");
    }
    imports += fmt::format("import module {} at {};\n", xquery_string(module.library->uri),
                           xquery_string(file.uri()));
  }
  analysis::Environment environment{.dialect = syntax::Dialect::xquery, .read = read};
  declare_extensions(options, environment);
  return analysis::load_modules({"--functions", mapping.uri, imports + "()"}, environment);
}

ir::Program compile_request(const MappingHost::Request& request, Options options, Context& context,
                            Databases* databases) {
  const bool is_direct = request.location.empty();
  options.language = is_direct ? direct_language : "mapping";
  options.base = request.base;
  options.schemas = request.schemas;
  const Source source = is_direct ? Source() : read_and_warn_once(request.location, "", context);
  ir::Program program = lower_mapping(source, options, context, databases).program;
  if (options.optimize) optimizer::optimize(program);
  return program;
}

void run_mapping(const MappingHost::Request& request, const Options& options, QuadSink& sink,
                 Context& context) {
  const ir::Program program =
      compile_request(request, options, context, context.services().databases);
  const execution::Executable executable(program);
  execution::Run(executable, context).evaluate().first().object<GraphValue>().replay(sink);
}

ir::Program compile_select(const std::string& file, const std::string& text, Context& context) {
  analysis::ModuleSet modules = analysis::load_modules({"the mapping's query", file, text},
                                                       {.dialect = syntax::Dialect::sparql});
  std::optional<ast::Expr>& body = modules.modules.front().syntax.body;
  const auto* given = body ? body->as<ast::Query>() : nullptr;
  if (given == nullptr || given->form != ast::Query::Form::select)
    throw Error("", "the query of a source must be a SELECT");
  ast::Query query = *given;
  const SourceSpan span = body->span();
  query.clause.dataset.push_back({ast::Term(span, ast::IriRef{file})});
  body = ast::Expr(span, std::move(query));
  ir::Program program =
      lowering::lower(modules, {.warn = [&](const Error& warning) { context.warn(warning); }});
  optimizer::optimize(program);
  return program;
}

SolutionTable select_from_file(const std::string& file, const std::string& query,
                               Context& context) {
  const ir::Program program = compile_select(file, query, context);
  const execution::Executable executable(program);
  SolutionTable table{.variables = program.columns};
  execution::Run(executable, context).for_each([&](const Item& solution) {
    for (const Sequence& value : solution.object<Array>().members())
      table.cells.push_back(value.first());
    ++table.rows;
  });
  return table;
}

std::string title_of(const MappingHost::Request& request) {
  if (request.location.empty()) return "the Direct Mapping";
  const std::optional<std::string> path = uri_to_path(request.location);
  return "the mapping " + (path ? io::display_path(*path) : io::display_address(request.location));
}

std::optional<Sequence> constant_value(const ir::Expr& expr) {
  if (const auto* constant = expr.as<ir::Constant>()) return constant->value;
  if (const auto* check = expr.as<ir::Convert>()) {
    const std::optional<Sequence> value = constant_value(check->input);
    const auto is_string = [](const Item& item) { return item.type() == Type::string; };
    const bool passes = value && check->type.occurrence == Occurrence::any &&
                        std::all_of(value->begin(), value->end(), is_string);
    return passes ? value : std::nullopt;
  }
  const auto* list = expr.as<ir::Concat>();
  if (list == nullptr) return std::nullopt;
  Sequence all;
  for (const ir::Expr& operand : list->operands) {
    const std::optional<Sequence> value = constant_value(operand);
    if (!value) return std::nullopt;
    all.append(*value);
  }
  return all;
}

// The built-in itself turns its arguments into a request to the host.
void call_if_constant_mapping(const ir::Expr& expr, Context& context) {
  const auto* call = expr.as<ir::CallBuiltin>();
  const std::string_view name = call == nullptr ? "" : call->function->declaration.name;
  if (name != "xsparql:map" && name != "xsparql:direct-map") return;
  std::vector<Sequence> arguments;
  for (const ir::Expr& argument : call->arguments) {
    std::optional<Sequence> value = constant_value(argument);
    if (!value) return;
    arguments.push_back(std::move(*value));
  }
  execution::located(expr.span(),
                     [&] { call->function->body({context, *call->statics}, arguments); });
}

}  // namespace

bool is_mapping(std::string_view file_name, const Options& options) {
  if (!options.language.empty())
    return options.language == "mapping" || options.language == direct_language;
  const std::string extension = io::extension_of_name(file_name);
  return extension == "ttl" || extension == "rml" || extension == "r2rml" ||
         has_yarrrml_extension(file_name);
}

LoweredMapping lower_mapping(const Source& source, const Options& options, Context& context,
                             Databases* databases) {
  analysis::ModuleSet modules = load_functions(source, options, context);
  const SourceFile& file =
      modules.sources.emplace_back(source_file(source, syntax::Dialect::xsparql));
  const mappings::Mapping mapping =
      options.language == direct_language
          ? read_direct_mapping(options, *context.services().databases,
                                mappings::NullKeys::possible)
          : read_mapping(source, file, options, context);
  if (mapping.maps.empty()) context.warn(Error("", "there is nothing to map"));
  const mappings::Target target{options.base, options.annotations == "sources", options.optimize};
  ir::Program program = mappings::lower(
      mapping, target, modules,
      {.databases = databases, .warn = [&](const Error& warning) { context.warn(warning); }});
  mappings::Distinctness distinct;
  if (databases != nullptr && !target.marks_sources)
    distinct = mappings::find_distinctness(mapping, *databases);
  return {std::move(program), mapping.prefixes, distinct.is_whole, std::move(distinct.predicates),
          mapping.external_names};
}

void warn_of_unknown_externals(const LoweredMapping& mapping, const Options& options,
                               Context& context) {
  const std::vector<std::string>& known = mapping.external_names;
  std::set<std::string> seen(known.begin(), known.end());
  for (const auto& [name, value] : options.external) {
    if (!seen.insert(name).second) continue;
    const std::string nearest = suggest(name, known);
    context.warn(
        Error("", "the mapping has no external reference {}", name)
            .hint(nearest.empty() ? fmt::format("YARRRML reads it as $(_{})", name) : nearest));
  }
}

void write_direct_mapping(const Options& options, Databases& databases, Output& output) {
  output.write(
      mappings::print_r2rml(read_direct_mapping(options, databases, mappings::NullKeys::present)));
}

void serve_mappings(const Options& options, Context& context) {
  context.state<MappingHost>().run = [options, &context](const MappingHost::Request& request,
                                                         QuadSink& sink) {
    run_mapping(request, options, sink, context);
  };
  context.state<MappingHost>().select = [&context](const std::string& file,
                                                   const std::string& query) {
    return select_from_file(file, query, context);
  };
}

void inspect_called_mappings(
    const ir::Program& script, const Options& options, Context& context, Databases* databases,
    absl::FunctionRef<void(std::string_view, const ir::Program&)> inspect) {
  const lowering::Override host(
      context.state<MappingHost>().run, [&](const MappingHost::Request& request, QuadSink&) {
        const bool is_direct = request.location.empty();
        if (is_direct && databases == nullptr) return;
        const ir::Program program = compile_request(request, options, context, databases);
        inspect(title_of(request), program);
      });
  ir::for_each_node(
      script, {.expr = [&](const ir::Expr& expr) { call_if_constant_mapping(expr, context); }});
}

}  // namespace xsparql::engine
