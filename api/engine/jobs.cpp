#include "api/engine/jobs.hpp"

#include <algorithm>

#include "adapters/io/destination.hpp"
#include "adapters/rdf/result_writer.hpp"
#include "adapters/store/store_file.hpp"
#include "api/engine/mappings.hpp"
#include "api/engine/result_writer.hpp"
#include "api/engine/settings.hpp"
#include "api/engine/write_lock.hpp"
#include "runtime/functions/documents/documents.hpp"
#include "runtime/ir/printer.hpp"
#include "runtime/model/array.hpp"
#include "runtime/model/utf8.hpp"

namespace xsparql::engine {
namespace {

class CallbackDestination final : public io::Destination {
 public:
  explicit CallbackDestination(const std::function<void(std::string_view)>& write)
      : write_(write) {}
  void commit() override { flush(); }

 private:
  void send(std::string_view bytes) override { write_(bytes); }

  const std::function<void(std::string_view)>& write_;
};

std::unique_ptr<io::Destination> open_output(const RunOptions& options) {
  if (!options.output.empty()) return io::open_destination(options.output);
  if (options.write) return std::make_unique<CallbackDestination>(options.write);
  return io::standard_output();
}

bool is_called(const ir::Global& global, std::string_view given) {
  const Name name = global.name;
  return global.is_external && !name.empty() &&
         (given == name.lexical() || given == fmt::format("Q{{{}}}{}", name.uri(), name.local()));
}

void bind_variable(const std::string& name, const std::string& value, execution::Run& run) {
  if (utf8::first_invalid(value) != std::string::npos)
    throw Error("", "the value of ${} is not valid UTF-8", name);
  std::vector<std::string> declared;
  for (const ir::Global& global : run.executable().program.globals) {
    if (is_called(global, name)) {
      // An untyped value is converted to the declared type.
      const Type type = global.type.item.type;
      run.bind(global.name, type == Type::none || type == Type::any_atomic ? Item::string(value)
                                                                           : Item::untyped(value));
      return;
    }
    if (global.is_external && !global.name.empty()) declared.push_back(global.name.lexical());
  }
  const std::string nearest = suggest(name, declared);
  run.context().warn(Error("", "the program has no external variable ${}", name)
                         .hint(nearest.empty()
                                   ? fmt::format("add `declare variable ${} external;`", name)
                                   : nearest));
}

void write_solutions(const Compilation& compilation, const RunOptions& options, execution::Run& run,
                     Output& output) {
  const rdf::ResultFormat format = OutputFormat(options).for_solutions();
  const ir::Program& program = compilation.program();
  if (program.result == ir::ResultKind::boolean)
    return rdf::write_boolean(format, run.evaluate().first().as_boolean(), output);
  const auto writer =
      rdf::make_solution_writer(format, program.columns, compilation.home().prefixes, output);
  std::vector<Item> row;
  run.for_each([&](const Item& solution) {
    row.clear();
    for (const Sequence& value : solution.object<Array>().members()) row.push_back(value.first());
    writer->add(row);
  });
  writer->finish();
}

void write_result(const Compilation& compilation, const RunOptions& options, execution::Run& run) {
  const std::unique_ptr<io::Destination> output = open_output(options);
  if (compilation.program().result == ir::ResultKind::items) {
    ResultWriter writer(
        {compilation.options(), options, compilation.home(), compilation.serialization()},
        run.context(), *output);
    run.write(writer);
    writer.finish();
  } else {
    write_solutions(compilation, options, run, *output);
  }
  run.context().check_interrupt();
  output->commit();
}

std::unique_ptr<Input> open_data(const std::string& location, Session& session) {
  Resources& resources = session.resources();
  return resources.open(resources.locate(location, working_directory_uri()),
                        session.rdf().media_types());
}

// An update in place replaces the one store file that it reads.
void update_in_place(const Compilation& compilation, RunOptions options, execution::Run& run,
                     Session& session) {
  const Options& compiled = compilation.options();
  if (compilation.dialect() != syntax::Dialect::update || compiled.data.size() != 1 ||
      !compiled.named.empty() || !options.output.empty() || !options.to.empty()) {
    throw UsageError(
        Error("", "--in-place takes an update and one --data file, and no --named, -o or --to"));
  }
  if (compiled.credentials || compiled.entail == "rdfs" || !compiled.rules.empty()) {
    throw UsageError(Error(
        "", "--in-place would store the dataset as --credentials, --entail or --rules shows it"));
  }
  const std::unique_ptr<Input> input = open_data(compiled.data.front(), session);
  if (input->origin().path.empty() || !store::is_store_file(*input)) {
    throw Error("", "--in-place needs a local store file, and {} is none", input->origin().name)
        .hint("make one with `xsparql convert FILE -o FILE.xstore`");
  }
  const WriteLock lock(input->origin().path, session.context());
  options.output = input->origin().path;
  options.to = "xstore";
  write_result(compilation, options, run);
}

void report_skipped(Session& session) {
  const std::uint64_t count =
      session.rdf().skipped_records() + session.context().state<BadRecordPolicy>().skipped;
  if (count != 0) {
    session.context().warn(Error("", "skipped {} bad record{}", count, count == 1 ? "" : "s"));
  }
}

}  // namespace

void run_program(const Compilation& compilation, const RunOptions& options, Session& session) {
  ir::Profile profile;
  execution::Run run(compilation.executable(), session.context(),
                     options.profile ? &profile : nullptr);
  if (!compilation.home().is_mapping) {
    for (const auto& [name, value] : options.variables) bind_variable(name, value, run);
  }
  if (!options.context.empty()) {
    run.bind({}, load_document(session.context(),
                               session.resources().locate(options.context, working_directory_uri()),
                               compilation.program().projection.get()));
  }
  if (options.in_place) {
    update_in_place(compilation, options, run, session);
  } else {
    write_result(compilation, options, run);
  }
  report_skipped(session);
  if (const auto& log = compilation.options().log; log && options.profile) {
    log(ir::print(compilation.program(),
                  {reachable_databases(session, compilation.options()), &profile}));
  }
}

void explain_program(const Compilation& compilation, const RunOptions& options, Session& session) {
  if (!options.to.empty()) choose("--to of explain", options.to, {"text", "dot"});
  Databases& databases = session.databases();
  const auto print = options.to == "dot" || options.output.ends_with(".dot") ? ir::draw : ir::print;
  const std::string plan =
      print(compilation.program(), {.databases = databases.is_configured() ? &databases : nullptr});
  const std::unique_ptr<io::Destination> output = open_output(options);
  output->write(plan);
  output->commit();
}

void print_mapping(const Options& options, const RunOptions& run, Session& session) {
  if (!run.to.empty()) choose("--to of --mapping", run.to, {"turtle"});
  const std::unique_ptr<io::Destination> output = open_output(run);
  write_direct_mapping(options, session.databases(), *output);
  output->commit();
}

void convert_files(const Options& options, const RunOptions& run, Session& session) {
  Context& context = session.context();
  const std::unique_ptr<io::Destination> output = open_output(run);
  const Home home{.rdf_base = options.base};
  ResultWriter writer({options, run, home, {}}, context, *output);
  const std::optional<rdf::Format> format =
      OutputFormat(run).is_store() ? std::nullopt : OutputFormat(run).for_graphs();

  // Statements can go straight from the reader to the writer if nothing needs to see them all.
  const bool may_stream = format && options.named.empty() && !options.credentials &&
                          options.entail != "rdfs" && options.rules.empty();
  if (!may_stream) writer.write_dataset(*context.services().store->default_dataset(context));
  for (const std::string& file : may_stream ? options.data : std::vector<std::string>()) {
    const std::unique_ptr<Input> input = open_data(file, session);
    if (store::is_store_file(*input)) {
      store::open_store_file(*input, context)->replay(*writer.quads());
    } else {
      context.services().rdf->read(*input, *writer.quads(), context);
    }
  }
  writer.finish();
  context.check_interrupt();
  output->commit();
  report_skipped(session);
}

}  // namespace xsparql::engine
