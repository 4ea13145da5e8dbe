#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <iostream>

#include "allocation.hpp"
#include "arguments.hpp"
#include "terminal.hpp"
#include "xsparql/front_end.hpp"
#include "xsparql/server.hpp"
#include "xsparql/xsparql.hpp"

namespace xsparql::cli {
namespace {

int report(const Failure& failure) {
  const Failure::Kind kind = failure.details().kind;
  if (kind == Failure::Kind::output_closed) return exit_success;
  std::cerr << failure.what();
  return kind == Failure::Kind::usage ? exit_usage : exit_failure;
}

void add_environment_database(Options& options) {
  const char* url = std::getenv("XSPARQL_DB");
  const auto is_default = [](const auto& database) { return database.first.empty(); };
  if (url != nullptr && *url != '\0' &&
      std::none_of(options.databases.begin(), options.databases.end(), is_default)) {
    options.databases.emplace_back("", url);
  }
}

void complete_options(Invocation& invocation) {
  invocation.options.log = [](std::string_view lines) { std::cerr << lines; };
  JavaDatabase& database = invocation.java_database;
  if (invocation.asks_for_password) database.password = read_password();
  if (!database.driver.empty() || !database.config_file.empty() || !database.name.empty()) {
    invocation.options.databases.emplace_back("", database.url());
  }
  add_environment_database(invocation.options);
}

// Only for a process that makes one run at a time.
void heed_signals_and_limits(RunOptions& run) {
  run.cancelled = &catch_interrupts();
  set_stuck_handler([](const Failure& failure) { std::_Exit(report(failure)); });
}

void process(const Source& source, Invocation& invocation) {
  RunOptions run = invocation.run;
  heed_signals_and_limits(run);
  if (invocation.command == Command::check) return check(source, invocation.options, run);
  const auto start = std::chrono::steady_clock::now();
  const Program program(source, invocation.options, run);
  if (run.timeout) {
    *run.timeout -=
        std::chrono::floor<std::chrono::milliseconds>(std::chrono::steady_clock::now() - start);
  }
  if (invocation.command == Command::explain) return program.explain(run);
  const bool is_mapping = invocation.options.language.ends_with("mapping");
  ProgressLine progress;
  const bool to_terminal = run.output.empty() && is_output_a_terminal();
  if (is_mapping && is_error_a_terminal() && !to_terminal)
    run.progress = [&progress](std::uint64_t count) { progress.show(count); };
  program.run(run);
  progress.finish();
}

// `check` goes on after a fault, so that one call shows the first fault of every file.
int process_files(Invocation& invocation) {
  int status = exit_success;
  for (const std::string& file : invocation.files) {
    try {
      process(Source::from_file(file), invocation);
    } catch (const Failure& failure) {
      status = report(failure);
      if (invocation.command != Command::check) break;
    }
  }
  return status;
}

int execute(Invocation& invocation) {
  invocation.command == Command::serve ? suit_heap_to_server() : suit_heap_to_one_run();
  complete_options(invocation);
  if (invocation.command == Command::convert) {
    heed_signals_and_limits(invocation.run);
    convert(invocation.files, invocation.options, invocation.run);
  } else if (invocation.command == Command::print_mapping) {
    heed_signals_and_limits(invocation.run);
    print_direct_mapping(invocation.options, invocation.run);
  } else if (invocation.command == Command::serve) {
    invocation.run.cancelled = &catch_interrupts();
    server::serve(
        {invocation.port.value_or(server::default_port), invocation.options, invocation.run},
        std::cout);
  } else if (invocation.text) {
    process(Source::from_text(*invocation.text, "-e"), invocation);
  } else if (invocation.files.empty() && is_input_a_terminal()) {
    std::cerr
        << "xsparql: error: no program is given\n      = run `xsparql --help` for the commands\n";
    return exit_usage;
  } else {
    if (invocation.files.empty()) invocation.files.emplace_back("-");
    return process_files(invocation);
  }
  return exit_success;
}

int obey(std::vector<std::string> arguments) {
  try {
    auto parsed = parse_arguments(std::move(arguments));
    auto* invocation = std::get_if<Invocation>(&parsed);
    return invocation == nullptr ? std::get<int>(parsed) : execute(*invocation);
  } catch (const Failure& failure) {
    return report(failure);
  } catch (const std::exception& fault) {
    std::cerr << "xsparql: internal error: " << fault.what() << '\n';
    return exit_failure;
  }
}

}  // namespace
}  // namespace xsparql::cli

int main(int argc, char** argv) {
  // A write then fails, and the run ends in good order.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  xsparql::share_standard_input();
  const int status = xsparql::cli::obey({argv + 1, argv + argc});
#ifdef NDEBUG
  // Only a search for leaks needs the static tables to be taken apart.
  std::cout.flush();
  std::_Exit(status);
#else
  return status;
#endif
}
