#include "workbench.hpp"

#include "carried_files.hpp"
#include "folders.hpp"
#include "job.hpp"
#include "json.hpp"
#include "messages.hpp"
#include "page_arguments.hpp"

namespace xsparql::server {
namespace {

// A browser is not the place for more.
constexpr std::size_t longest_result = std::size_t{4} << 20U;
constexpr std::size_t longest_log = std::size_t{64} << 10U;

std::optional<std::string_view> built_file(std::string_view name) {
  return carried_file("workbench/dist/" + std::string(name));
}

std::string_view media_type_of(std::string_view name) {
  if (name.ends_with(".html")) return "text/html; charset=utf-8";
  if (name.ends_with(".js")) return "text/javascript; charset=utf-8";
  if (name.ends_with(".css")) return "text/css; charset=utf-8";
  return name.ends_with(".svg") ? "image/svg+xml" : "text/plain; charset=utf-8";
}

Response json_response(const JsonObject& object) {
  return {.media_type = "application/json", .body = object.text()};
}

JsonObject json_of(const Texts& texts) {
  JsonObject object;
  for (const auto& [path, text] : texts) object.add(path, text);
  return object;
}

// A program that the page has posted, and what became of it.
class Attempt {
 public:
  Attempt(Action action, const Form& form, const Settings& settings)
      : action_(action),
        words_(form.all("argument")),
        source_{.name = form.only("path"), .text = form.only("text")},
        options_(settings.options),
        limits_(settings.limits) {
    // An example has its own data, and sees none of the server's.
    if (form.only("home") == "examples") {
      options_ = {};
      options_.sandbox = examples_.emplace().path();
      limits_.dataset = nullptr;
    }
    source_.uri = file_uri(options_.sandbox + '/' + source_.name);
    options_.log = [this](std::string_view lines) {
      const std::lock_guard lock(log_mutex_);
      if (log_.size() < longest_log) log_ += lines;
    };
  }

  JsonObject outcome(const Request& request) {
    const auto start = std::chrono::steady_clock::now();
    JsonObject outcome;
    try {
      // The job has ended by the next line.
      const Piece output =
          Job([this](const Job::Allowance& allowance) { work(allowance); }, limits_, request)
              .take(longest_result);
      add_output(output, outcome);
    } catch (const Failure& cause) {
      outcome.add("problem", problem_of(cause));
    }
    const std::chrono::duration<double, std::milli> time = std::chrono::steady_clock::now() - start;
    return outcome.add("log", log_).add("milliseconds", time.count());
  }

 private:
  void work(const Job::Allowance& allowance) {
    const PageArguments arguments(words_, options_);
    if (action_ == Action::check) return check(source_, options_, allowance());
    const Program program(source_, options_, allowance());
    RunOptions run = allowance();
    if (action_ == Action::explain) {
      run.to = "dot";
      return program.explain(run);
    }
    result_ = program.result();
    run.to = to_ = arguments.to;
    run.context = arguments.context;
    for (const auto& [name, value] : arguments.variables) run.variables.emplace_back(name, value);
    run.profile = [this](std::string_view plan) { plan_ = plan; };
    run.profile_to = "dot";
    program.run(run);
  }

  void add_output(const Piece& output, JsonObject& outcome) const {
    if (action_ == Action::explain) outcome.add("plan", output.bytes);
    if (action_ != Action::run) return;
    const bool is_graph = result_ == Program::Result::graph;
    const bool is_whole = output.next == Piece::Next::end;
    JsonObject result;
    result.add("family", result_ == Program::Result::items ? "items"
                         : is_graph                        ? "graphs"
                                                           : "solutions");
    result.add("to", to_).add("text", output.bytes).add("extent", is_whole ? "whole" : "start");
    outcome.add("result", result).add("plan", plan_);
  }

  JsonObject problem_of(const Failure& cause) const {
    const Failure::Details& details = cause.details();
    const bool is_here = details.file == source_.name;
    return JsonObject()
        .add("report", cause.what())
        .add("message", details.message)
        .add("line", is_here ? static_cast<double>(details.line) : 0)
        .add("column", is_here ? static_cast<double>(details.column) : 0);
  }

  Action action_;
  std::vector<std::string> words_;
  Source source_;
  Options options_;
  RunOptions limits_;
  std::optional<ExampleFolder> examples_;

  Program::Result result_ = Program::Result::items;
  std::string to_;
  std::string plan_;
  std::mutex log_mutex_;
  std::string log_;
};

}  // namespace

bool has_page() { return built_file("index.html").has_value(); }

Response page_file(std::string_view name) {
  if (!has_page()) {
    throw Refusal(Status::not_found, "this build has the endpoint /sparql, but not the workbench",
                  "to get it, run `./dev build`; or `npm ci && npm run build` in workbench/, and "
                  "build again");
  }
  const std::optional<std::string_view> bytes = built_file(name);
  if (!bytes) throw Refusal(Status::not_found, "the workbench has no such file");
  // CodeMirror adds its styles to the page, but no script can come from anywhere else.
  return {.media_type = std::string(media_type_of(name)),
          .body = std::string(*bytes),
          .headers = {{"Content-Security-Policy",
                       "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; "
                       "img-src 'self' data:; connect-src 'self'; base-uri 'none'; "
                       "form-action 'none'; frame-ancestors 'none'"}}};
}

Response describe_server(const Settings& settings) {
  const Options& options = settings.options;
  // An address may hold a password, so only the last part of a name is shown.
  std::string data;
  const auto add_name = [&](const std::string& location) {
    const std::string path = location.substr(0, location.find('?'));
    data += path.substr(path.find_last_of("/@") + 1) + '\n';
  };
  for (const std::string& location : options.data) add_name(location);
  for (const auto& [iri, location] : options.named) add_name(location);
  return json_response(JsonObject()
                           .add("version", version())
                           .add("folder", options.sandbox)
                           .add("data", data)
                           .add("examples", json_of(example_files()))
                           .add("programs", json_of(programs_in(options.sandbox))));
}

Response perform(Action action, const Request& request, const Settings& settings) {
  Form form;
  form.add_encoded(request.body);
  return json_response(Attempt(action, form, settings).outcome(request));
}

}  // namespace xsparql::server
