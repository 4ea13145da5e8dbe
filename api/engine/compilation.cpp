#include "api/engine/compilation.hpp"

#include <algorithm>

#include "api/engine/host_functions.hpp"
#include "api/engine/mappings.hpp"
#include "api/engine/settings.hpp"
#include "api/engine/variables.hpp"
#include "compiler/lowering/lowering.hpp"
#include "compiler/lowering/rules.hpp"
#include "compiler/optimizer/optimizer.hpp"
#include "runtime/functions/documents/documents.hpp"
#include "runtime/inference/reasoner.hpp"
#include "runtime/ir/sql_statements.hpp"
#include "runtime/ir/traversal.hpp"
#include "runtime/model/utf8.hpp"
#include "runtime/model/vocabulary.hpp"
#include "runtime/sources/text_decoding.hpp"

namespace xsparql::engine {
namespace {

std::optional<ast::Module> parsed_as(syntax::Dialect dialect, const SourceFile& file) {
  try {
    return syntax::parse(file, dialect);
  } catch (const Error&) {
    return std::nullopt;
  }
}

bool parses_as_xsparql(const SourceFile& file) {
  return parsed_as(syntax::Dialect::xsparql, file).has_value();
}

// A prolog alone is a valid update too, but is more likely an unfinished query.
bool is_update(const SourceFile& file) {
  const std::optional<ast::Module> module = parsed_as(syntax::Dialect::update, file);
  return module &&
         std::any_of(module->declarations.begin(), module->declarations.end(),
                     [](const ast::Declaration& declaration) {
                       return std::holds_alternative<ast::UpdateOperation>(declaration.form);
                     });
}

Serialization read_parameter_document(Session& session, std::string_view reference,
                                      std::string_view base) {
  Item document;
  try {
    document = load_document(session.context(), session.resources().locate(reference, base));
  } catch (const Error& error) {
    throw Error("XQST0119", "{}", error.message());
  }
  return read_serialization_parameters(Node(document));
}

lowering::BarePatterns bare_patterns(const Options& options) {
  if (options.bare_patterns == "shared") return lowering::BarePatterns::shared;
  return options.bare_patterns == "top" ? lowering::BarePatterns::top
                                        : lowering::BarePatterns::fresh;
}

void check_sql_names(const ir::Program& program, Databases& databases) {
  ir::for_each_node(
      program, {.op = [&](const ir::Operator& op) {
        const auto* scan = op.as<ir::SqlScan>();
        const auto tables =
            scan == nullptr || scan->statement ? std::nullopt : ir::constant_tables(*scan);
        if (tables)
          execution::located(op.span(), [&] { databases.prepare(scan->select, *tables); });
      }});
}

}  // namespace

Compilation::Compilation(const Source& source, Options options, Purpose purpose,
                         analysis::Environment host)
    : options_(std::move(options)),
      home_{source.uri},
      dialect_(dialect_for(source.name, options_)) {
  validate(options_);
  if (options_.log && !source.warning.empty()) options_.log(source.warning);
  if (is_mapping(source.name, options_)) {
    compile_mapping(source, purpose);
  } else {
    compile_modules(source, std::move(host), purpose);
  }
  if (purpose == Purpose::run) executable_ = std::make_unique<execution::Executable>(program_);
}

Program::Result Compilation::result() const {
  if (program_.result == ir::ResultKind::solutions) return Program::Result::solutions;
  if (program_.result == ir::ResultKind::boolean) return Program::Result::boolean;
  const bool is_graph = home_.is_mapping || dialect_ == syntax::Dialect::sparql ||
                        dialect_ == syntax::Dialect::update ||
                        ir::shape_of(program_.body, program_).type == Type::graph;
  return is_graph ? Program::Result::graph : Program::Result::items;
}

void Compilation::compile_mapping(const Source& source, Purpose purpose) {
  options_.compat = false;  // The Java XSPARQL's untyped columns are for scripts.
  Session session(options_, home_);
  LoweredMapping mapping = lower_mapping(
      source, options_, session.context(),
      purpose == Purpose::check ? reachable_databases(session, options_) : &session.databases());
  warn_of_unknown_externals(mapping, options_, session.context());
  program_ = std::move(mapping.program);
  if (purpose == Purpose::run && options_.optimize) optimizer::optimize(program_);
  home_.prefixes = std::move(mapping.prefixes);
  home_.is_mapping = true;
  home_.is_distinct = mapping.is_distinct;
  home_.unique_predicates = std::move(mapping.unique_predicates);
}

void Compilation::compile_modules(const Source& source, analysis::Environment host,
                                  Purpose purpose) {
  analysis::ModuleSet modules = load(source, std::move(host));
  apply_declared_options(modules.options, options_);

  home_.rdf_base = modules.main().declared_base;
  home_.prefixes = modules.main().declared_prefixes;
  if (dialect_ == syntax::Dialect::xsparql) {
    if (!home_.prefixes.find("xs")) home_.prefixes.bind("xs", vocabulary::xsd);
    serialization_.indent = true;
  }
  serialization_.overlay(modules.serialization);

  home_.reasoner = compile_rules(options_, home_);
  lower(modules, purpose);
}

analysis::ModuleSet Compilation::load(const Source& source,
                                      analysis::Environment environment) const {
  Options reading;
  reading.resolve = options_.resolve;
  reading.sandbox = options_.sandbox;
  reading.log = options_.log;
  Session session(reading, home_);
  environment.dialect = dialect_;
  environment.rdf_base = options_.base;
  environment.compat = options_.compat;
  for (const std::string& name : options_.parameters)
    environment.variables.push_back(parameter_name(name));
  declare_extensions(options_, environment);
  environment.read = [&](std::string_view reference, std::string_view base) {
    return source_file(read_source(reference, base, session.context()), dialect_);
  };
  environment.read_serialization = [&](std::string_view reference, std::string_view base) {
    return read_parameter_document(session, reference, base);
  };
  const SourceFile file = source_file(source, dialect_);
  try {
    return analysis::load_modules(file, environment);
  } catch (Error& error) {
    const bool is_syntax = error.code().empty() || error.code() == "XPST0003";
    if (!is_syntax || !options_.language.empty()) throw;
    if (dialect_ != syntax::Dialect::update && is_update(file)) {
      throw std::move(error).hint(
          "this is a SPARQL update: pass --lang update, or name the file *.ru");
    }
    const bool is_strict =
        dialect_ == syntax::Dialect::xquery || dialect_ == syntax::Dialect::sparql;
    if (!is_strict || !parses_as_xsparql(file)) throw;
    throw std::move(error).hint(
        "this is valid XSPARQL: pass --lang xsparql, or name the file *.xsparql");
  }
}

void Compilation::lower(analysis::ModuleSet& modules, Purpose purpose) {
  Session session(options_, home_);
  Databases* databases =
      purpose == Purpose::check ? reachable_databases(session, options_) : &session.databases();
  // A library may have patterns that this program never runs.
  const std::optional<ast::Expr>& body = modules.main().syntax.body;
  const SourceFile* main_file = body ? body->span().file : nullptr;
  program_ = lowering::lower(
      modules, {.databases = databases,
                .domain = options_.domain,
                .bare_patterns = bare_patterns(options_),
                .endpoint = options_.endpoint,
                .warn = [&](const Error& warning) { session.context().warn(warning); },
                .note_pattern_without_source =
                    [&](SourceSpan pattern) {
                      const bool is_in_main = pattern.file == main_file;
                      if (is_in_main && !pattern_without_source_) pattern_without_source_ = pattern;
                    }});
  if (purpose == Purpose::check && databases != nullptr) check_sql_names(program_, *databases);
  if (purpose == Purpose::check)
    inspect_called_mappings(program_, options_, session.context(), databases,
                            [](std::string_view, const ir::Program&) {});
  // Under --compat a column is untyped text, so the database's meaning is never ours.
  if (purpose == Purpose::run && options_.optimize) {
    optimizer::optimize(program_, options_.compat ? nullptr : databases);
  }
}

std::shared_ptr<const inference::Reasoner> compile_rules(const Options& options, const Home& home) {
  constexpr std::string_view rdfs_rules =
#include "rdfs_rules.inc"
      ;
  std::deque<SourceFile> files;
  if (options.entail == "rdfs") files.emplace_back("rdfs.rq", "", std::string(rdfs_rules));
  if (files.empty() && options.rules.empty()) return nullptr;
  Session session(options, home);
  for (const std::string& location : options.rules) {
    files.push_back(
        source_file(read_source(location, home.uri, session.context()), syntax::Dialect::sparql));
  }
  ir::RuleSet rules = lowering::lower_rules(
      std::move(files), {.rdf_base = options.base},
      {.domain = options.domain,
       .warn = [&](const Error& warning) { session.context().warn(warning); }});
  if (options.optimize) optimizer::optimize(rules.program);
  return std::make_shared<const inference::Reasoner>(std::move(rules));
}

SourceFile source_file(const Source& source, syntax::Dialect dialect) {
  // SPARQL keeps a carriage return in a long string, where XQuery reads it as a line break.
  // If there is no other, it is how the file ends its lines.
  const bool keeps_returns =
      (dialect == syntax::Dialect::sparql || dialect == syntax::Dialect::update) &&
      source.text.find('\n') != std::string::npos;
  std::string text;
  text.reserve(source.text.size());
  for (std::size_t i = 0; i < source.text.size(); ++i) {
    const bool is_return = source.text[i] == '\r';
    if (is_return && source.text[i + 1] == '\n') continue;
    text += is_return && !keeps_returns ? '\n' : source.text[i];
  }
  if (const std::size_t at = utf8::first_invalid(text); at != std::string::npos) {
    const auto offset = static_cast<std::uint32_t>(at);
    const SourceFile start(source.name, source.uri, text.substr(0, at));
    throw Error("", "the program is not valid UTF-8").at(start.place(offset, offset));
  }
  return {source.name, source.uri, std::move(text)};
}

Source read_source(Input& input) {
  Source source{input.origin().name, input.origin().uri};
  source.text = read_text(
      input, {.fallback = Decoding::Fallback::windows_1252,
              .warn = [&](const Error& guess) { source.warning = guess.render("warning"); }});
  return source;
}

Source read_source(std::string_view reference, std::string_view base, Context& context) {
  const auto& services = context.services();
  Source source =
      read_source(*services.resources->open(services.resources->locate(reference, base), ""));
  if (services.log && !source.warning.empty()) services.log(source.warning);
  return source;
}

Databases* reachable_databases(Session& session, const Options& options) {
  const std::exception_ptr failure = execution::attempt([&] {
    for (const auto& database : options.databases) session.databases().catalogue(database.first);
  });
  return failure || options.databases.empty() ? nullptr : &session.databases();
}

}  // namespace xsparql::engine
