#include "adapters/io/destination.hpp"
#include "adapters/rdf/unfit_format.hpp"
#include "api/engine/allowance.hpp"
#include "api/engine/boundary.hpp"
#include "api/engine/host_domain.hpp"
#include "api/engine/jobs.hpp"
#include "api/engine/large_stack.hpp"
#include "api/engine/loaded_data.hpp"
#include "api/engine/settings.hpp"
#include "api/engine/supervision.hpp"
#include "runtime/model/interruption.hpp"
#include "runtime/model/secrets.hpp"
#include "runtime/model/supervisor.hpp"
#include "xsparql/front_end.hpp"
#include "xsparql/xsparql.hpp"

// The boundary: here the runtime's errors become Failures, and work moves to a deep stack.
namespace xsparql {
namespace {

Failure as_failure(const Error& error, Failure::Kind kind) {
  const Place place = error.place().value_or(Place());
  return {
      error.render(),
      {kind, error.code(), without_secrets(error.message()), place.file, place.line, place.column}};
}

using engine::failing_publicly;

std::atomic<StuckHandler> stuck_handler{nullptr};

void give_up(const Error& error) {
  if (const StuckHandler handler = stuck_handler)
    handler(as_failure(error, Failure::Kind::interrupted));
}

void run_within(const RunOptions& limits, absl::FunctionRef<void()> job) {
  failing_publicly([&] { engine::supervise(limits, job, give_up); });
}

void run_job(const Options& options, const engine::Home& home, const RunOptions& run,
             absl::FunctionRef<void(engine::Session&)> job) {
  run_within(run, [&] {
    engine::Session session(options, home, engine::allowance_for(run), run);
    job(session);
  });
}

// For a job that has data but no program.
engine::Home home_of_data(const Options& options, const RunOptions& limits) {
  engine::Home home;
  run_within(limits, [&] {
    home.uri = engine::working_directory_uri();
    engine::validate(options);
    home.reasoner = engine::compile_rules(options, home);
  });
  return home;
}

}  // namespace

void engine::rethrow_publicly() {
  try {
    throw;
  } catch (const io::ClosedPipe& error) {
    throw as_failure(error, Failure::Kind::output_closed);
  } catch (const Interruption& error) {
    throw as_failure(error, Failure::Kind::interrupted);
  } catch (const engine::UsageError& error) {
    throw as_failure(error, Failure::Kind::usage);
  } catch (const rdf::UnfitFormat& error) {
    throw as_failure(error, Failure::Kind::unfit_format);
  } catch (const Error& error) {
    throw as_failure(error, Failure::Kind::error);
  } catch (const std::bad_alloc&) {
    throw as_failure(Error("", "there is not enough memory"), Failure::Kind::error);
  }
}

Source Source::from_file(const std::string& path) {
  return failing_publicly([&] {
    io::SystemResources resources(
        {.http = io::HttpOptions::from_environment(), .standard_input = true});
    const std::string here = engine::working_directory_uri();
    Source source = engine::read_source(*resources.open(resources.locate(path, here), ""));
    if (source.uri == io::standard_input_uri) source.uri = here;
    return source;
  });
}

Source Source::from_text(std::string text, std::string name) {
  return {std::move(name), failing_publicly(engine::working_directory_uri), std::move(text)};
}

struct Program::Compiled {
  std::unique_ptr<const engine::Compilation> compilation;

  Compiled() = default;
  Compiled(const Compiled&) = delete;
  Compiled& operator=(const Compiled&) = delete;
  // Taking a plan apart goes as deep as building it did.
  ~Compiled() {
    if (compilation)
      execution::attempt([&] { engine::run_on_large_stack([&] { compilation.reset(); }); });
  }
};

Program::Program(const Source& source, Options options, const RunOptions& limits) {
  const auto compiled = std::make_shared<Compiled>();
  run_within(limits, [&] {
    compiled->compilation = std::make_unique<const engine::Compilation>(source, std::move(options));
  });
  compiled_ = compiled;
}

Program::Result Program::result() const { return compiled_->compilation->result(); }

const std::vector<std::string>& Program::columns() const {
  return compiled_->compilation->program().columns;
}

void Program::run(const RunOptions& options) const {
  const engine::Compilation& compilation = *compiled_->compilation;
  run_job(compilation.options(), compilation.home(), options,
          [&](engine::Session& session) { engine::run_program(compilation, options, session); });
}

void Program::explain(const RunOptions& options) const {
  const engine::Compilation& compilation = *compiled_->compilation;
  run_job(compilation.options(), compilation.home(), options, [&](engine::Session& session) {
    engine::explain_program(compilation, options, session);
  });
}

RdfData::RdfData(const Options& options, const RunOptions& run) {
  if (run.dataset != nullptr) {
    throw as_failure(Error("", "RdfData is loaded from files or inputs, not from other RdfData"),
                     Failure::Kind::usage);
  }
  const auto loaded = std::make_shared<engine::LoadedData>(engine::LoadedData{options});
  run_job(options, home_of_data(options, run), run, [&](engine::Session& session) {
    loaded->dataset = engine::load_default_dataset(session);
    loaded->free_label_prefix = session.context().fresh_label_prefix();
  });
  loaded_ = loaded;
}

void check(const Source& source, const Options& options, const RunOptions& limits) {
  run_within(limits, [&] {
    const engine::Compilation checked(source, options, engine::Compilation::Purpose::check);
  });
}

void convert(const std::vector<std::string>& files, const Options& options, const RunOptions& run) {
  Options with_files = options;
  with_files.data.insert(with_files.data.begin(), files.begin(), files.end());
  run_job(with_files, home_of_data(options, run), run,
          [&](engine::Session& session) { engine::convert_files(with_files, run, session); });
}

void print_direct_mapping(const Options& options, const RunOptions& run) {
  run_job(options, {failing_publicly(engine::working_directory_uri)}, run,
          [&](engine::Session& session) { engine::print_mapping(options, run, session); });
}

void register_domain(std::unique_ptr<const AnnotationDomain> domain) {
  if (!domain) throw as_failure(Error("", "the domain to register is null"), Failure::Kind::usage);
  failing_publicly([&] { annotations::register_domain(engine::adapt_domain(std::move(domain))); });
}

void check_allocation(std::size_t size) {
  if (admit_block(size) || stuck_handler == nullptr) return;
  give_up(Interruption(Supervisor::current()->reason()));
}

void report_failed_allocation() {
  // The report allocates too.
  thread_local bool is_reporting = false;
  if (stuck_handler == nullptr || std::exchange(is_reporting, true)) return;
  give_up(Interruption("the system has no more memory"));
}

void set_stuck_handler(StuckHandler handler) { stuck_handler = handler; }

std::string_view version() { return XSPARQL_VERSION; }

}  // namespace xsparql
