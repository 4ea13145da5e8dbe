#include "api/engine/mappings.hpp"

#include "adapters/io/addresses.hpp"
#include "api/engine/compilation.hpp"
#include "api/engine/host_functions.hpp"
#include "compiler/mappings/lowering.hpp"
#include "compiler/mappings/readers.hpp"
#include "compiler/optimizer/optimizer.hpp"
#include "runtime/execution/run.hpp"
#include "runtime/functions/mappings/mapping_support.hpp"
#include "runtime/sources/graph_value.hpp"

namespace xsparql::engine {
namespace {

constexpr std::string_view direct_language = "direct-mapping";

bool has_yarrrml_extension(std::string_view name) {
  const std::string extension = io::extension_of(name);
  return extension == "yml" || extension == "yaml" || extension == "yarrrml";
}

mappings::Mapping read_direct_mapping(const Options& options, Databases& databases) {
  // The base that the W3C's own tests use.
  const std::string base = options.base.empty() ? "http://example.com/base/" : options.base;
  return mappings::direct_mapping(databases, options.schemas, base);
}

mappings::Mapping read_mapping(const Source& source, const SourceFile& file, const Options& options,
                               Context& context) {
  const std::string extension = io::extension_of(source.name);
  const std::optional<rdf::Format> format = rdf::format_by_extension(extension);
  if (has_yarrrml_extension(source.name) || (!format && mappings::looks_like_yarrrml(file.text())))
    return mappings::read_yarrrml(file, options.external);
  // The options for reading RDF are meant for data, and not for this.
  rdf::Syntax syntax({.format = format.value_or(rdf::Format::turtle)});
  MemoryInput input(source.text, {.name = source.name, .uri = source.uri});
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

// A main module that does nothing but import the user's functions.
analysis::ModuleSet load_functions(const Source& mapping, const Options& options,
                                   Resources& resources) {
  const auto read = [&](std::string_view reference, std::string_view base) {
    return source_file(read_source(*resources.open(resources.locate(reference, base), "")),
                       syntax::Dialect::xquery);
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

void run_mapping(const MappingHost::Request& request, Options options, QuadSink& sink,
                 Context& context) {
  const Services& services = context.services();
  const bool is_direct = request.location.empty();
  options.language = is_direct ? direct_language : "mapping";
  options.base = request.base;
  options.schemas = request.schemas;
  const Source source =
      is_direct ? Source() : read_source(*services.resources->open(request.location, ""));
  LoweredMapping mapping = lower_mapping(source, options, context, services.databases);
  if (options.optimize) optimizer::optimize(mapping.program);
  const execution::Executable executable(mapping.program);
  execution::Run(executable, context).evaluate().first().object<GraphValue>().replay(sink);
}

}  // namespace

bool is_mapping(std::string_view file_name, const Options& options) {
  if (!options.language.empty())
    return options.language == "mapping" || options.language == direct_language;
  const std::string extension = io::extension_of(file_name);
  return extension == "ttl" || extension == "rml" || extension == "r2rml" ||
         has_yarrrml_extension(file_name);
}

LoweredMapping lower_mapping(const Source& source, const Options& options, Context& context,
                             Databases* databases) {
  analysis::ModuleSet modules = load_functions(source, options, *context.services().resources);
  const SourceFile& file =
      modules.sources.emplace_back(source_file(source, syntax::Dialect::xsparql));
  const mappings::Mapping mapping =
      options.language == direct_language
          ? read_direct_mapping(options, *context.services().databases)
          : read_mapping(source, file, options, context);
  const mappings::Target target{options.base, options.annotations == "sources"};
  return {mappings::lower(mapping, target, modules,
                          {.databases = databases,
                           .warn = [&](const Error& warning) { context.warn(warning); }}),
          mapping.prefixes,
          databases != nullptr && !target.marks_sources &&
              mappings::makes_distinct_statements(mapping, *databases)};
}

void write_direct_mapping(const Options& options, Databases& databases, Output& output) {
  output.write(mappings::print_r2rml(read_direct_mapping(options, databases)));
}

void serve_mappings(const Options& options, Context& context) {
  context.state<MappingHost>().run = [options, &context](const MappingHost::Request& request,
                                                         QuadSink& sink) {
    run_mapping(request, options, sink, context);
  };
}

}  // namespace xsparql::engine
