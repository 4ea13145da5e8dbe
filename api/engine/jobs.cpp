#include "api/engine/jobs.hpp"

#include <algorithm>

#include "adapters/io/destination.hpp"
#include "adapters/rdf/result_writer.hpp"
#include "adapters/records/named_columns.hpp"
#include "adapters/store/store_file.hpp"
#include "api/engine/mappings.hpp"
#include "api/engine/namespace_slips.hpp"
#include "api/engine/result_writer.hpp"
#include "api/engine/settings.hpp"
#include "api/engine/value_delivery.hpp"
#include "api/engine/variables.hpp"
#include "api/engine/write_lock.hpp"
#include "runtime/functions/documents/documents.hpp"
#include "runtime/ir/printer.hpp"
#include "runtime/model/array.hpp"
#include "runtime/model/secrets.hpp"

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
  refuse_packed_file(options.output);
  if (!options.output.empty()) return io::open_destination(options.output);
  if (options.write) return std::make_unique<CallbackDestination>(options.write);
  return io::standard_output();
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
      !compiled.named.empty() || options.dataset != nullptr || !options.output.empty() ||
      !options.to.empty()) {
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

auto plan_printer(std::string_view option, std::string_view format) {
  return format.empty() || choose(option, format, {"text", "dot"}) == 0 ? ir::print : ir::draw;
}

void report_skipped(Session& session) {
  const std::uint64_t count =
      session.rdf().skipped_records() + session.context().state<BadRecordPolicy>().skipped;
  if (count != 0) {
    session.context().warn(Error("", "skipped {} bad record{}", count, count == 1 ? "" : "s"));
  }
}

void warn_of_missing_data(const Compilation& compilation, const RunOptions& run,
                          const Context& context) {
  const Options& options = compilation.options();
  const std::optional<SourceSpan>& pattern = compilation.pattern_without_source();
  const bool has_data = !options.data.empty() || !options.named.empty() || !options.rules.empty() ||
                        run.dataset != nullptr || !run.default_graphs.empty() ||
                        !run.named_graphs.empty();
  if (!pattern || has_data) return;
  context.warn(Error("", "this pattern has no data to match")
                   .at(*pattern)
                   .hint("add `from <FILE>` before `where`, or pass --data FILE"));
}

}  // namespace

void run_program(const Compilation& compilation, const RunOptions& options, Session& session) {
  const auto print_profile = plan_printer("the profile's format", options.profile_to);
  ir::Profile profile;
  execution::Run run(compilation.executable(), session.context(),
                     options.profile ? &profile : nullptr);
  if (!compilation.home().is_mapping) bind_variables(options, run);
  if (!options.context.empty()) {
    run.bind({}, load_document(session.context(),
                               session.resources().locate(options.context, working_directory_uri()),
                               compilation.program().projection.get()));
  }
  if (wants_values(options)) {
    deliver_result(compilation, options, run);
  } else if (options.in_place) {
    update_in_place(compilation, options, run, session);
  } else {
    write_result(compilation, options, run);
  }
  report_skipped(session);
  records::warn_of_unmatched_columns(session.context());
  warn_of_missing_data(compilation, options, session.context());
  if (!compilation.home().is_mapping)
    warn_of_namespace_slips(compilation.program(), session.context());
  if (options.profile) {
    options.profile(without_secrets(print_profile(
        compilation.program(), {reachable_databases(session, compilation.options()), &profile})));
  }
}

void explain_program(const Compilation& compilation, const RunOptions& options, Session& session) {
  const bool names_drawing = options.to.empty() && options.output.ends_with(".dot");
  const auto print = plan_printer("--to of explain", names_drawing ? "dot" : options.to);
  Databases& databases = session.databases();
  const ir::PrintOptions shown{.databases = databases.is_configured() ? &databases : nullptr};
  std::string plan = print(compilation.program(), shown);
  inspect_called_mappings(compilation.program(), compilation.options(), session.context(),
                          shown.databases, [&](std::string_view title, const ir::Program& mapping) {
                            plan += fmt::format("\n{}{}:\n{}", print == ir::draw ? "// " : "",
                                                title, print(mapping, shown));
                          });
  const std::unique_ptr<io::Destination> output = open_output(options);
  output->write(without_secrets(plan));
  output->commit();
}

void print_mapping(const Options& options, const RunOptions& run, Session& session) {
  if (!run.to.empty()) choose("--to of --mapping", run.to, {"turtle"});
  const std::unique_ptr<io::Destination> output = open_output(run);
  write_direct_mapping(options, session.databases(), *output);
  output->commit();
}

Ref<const Dataset> load_default_dataset(Session& session) {
  Context& context = session.context();
  Ref<const Dataset> dataset = context.services().store->default_dataset(context);
  report_skipped(session);
  return dataset;
}

void convert_files(const Options& options, const RunOptions& run, Session& session) {
  Context& context = session.context();
  if (wants_values(run)) {
    deliver_dataset(*load_default_dataset(session), run, context);
    return;
  }
  const std::unique_ptr<io::Destination> output = open_output(run);
  const Home home{.rdf_base = options.base};
  ResultWriter writer({options, run, home, {}}, context, *output);
  const std::optional<rdf::Format> format =
      OutputFormat(run).is_store() ? std::nullopt : OutputFormat(run).for_graphs();

  // Statements can go straight from the reader to the writer if nothing needs to see them all.
  const bool may_stream = format && options.named.empty() && run.dataset == nullptr &&
                          run.default_graphs.empty() && run.named_graphs.empty() &&
                          !options.credentials && options.entail != "rdfs" && options.rules.empty();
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
