#include "arguments.hpp"

#include <CLI/CLI.hpp>
#include <algorithm>
#include <cmath>
#include <filesystem>
#include <iostream>
#include <utility>

#include "help.hpp"
#include "java_flags.hpp"
#include "xsparql/xsparql.hpp"

namespace xsparql::cli {
namespace {

// `NAME=VALUE`, if NAME is made like a variable's name, so that a URL or a path is not split.
std::optional<std::pair<std::string, std::string>> split_assignment(const std::string& text) {
  const std::size_t name_start = text.starts_with("Q{") ? text.find('}') + 1 : 0;
  const std::size_t equals = text.find('=', name_start);
  if (equals == std::string::npos || equals == 0 ||
      text.find_first_of("/\\?; ", name_start) < equals)
    return std::nullopt;
  return std::pair(text.substr(0, equals), text.substr(equals + 1));
}

// The connection strings of libpq and ODBC would pass for NAME=FILE. They may hold a password, so
// the message does not repeat them.
void refuse_connection_string(const std::string& name, const std::string& rest) {
  const bool is_url =
      rest.starts_with("odbc:") || rest.starts_with("sqlite:") || rest.find("://") < rest.find('=');
  const std::size_t next_equals = rest.find('=');
  const std::size_t separator = rest.find_last_of("; ", next_equals);
  const bool has_more_settings = next_equals != std::string::npos && separator != std::string::npos;
  std::error_code fault;
  if (is_url || (!has_more_settings && !rest.starts_with('{')) ||
      std::filesystem::exists(rest, fault)) {
    return;
  }
  const bool is_odbc = rest.starts_with('{') || rest[separator] == ';';
  throw CLI::ValidationError(
      is_odbc
          ? "an ODBC connection string needs odbc: before it, as in --db 'odbc:" + name + "=...'"
          : "--db takes a URL and no list of settings, as in postgresql://USER@HOST/DBNAME");
}

// An IRI may hold `=` in its query, so the last one divides it from the file.
std::pair<std::string, std::string> split_at_last_equals(const std::string& text,
                                                         std::string_view form) {
  const std::size_t equals = text.rfind('=');
  if (equals == std::string::npos || equals == 0)
    throw CLI::ValidationError("expected " + std::string(form) + ", but found " + text);
  return {text.substr(0, equals), text.substr(equals + 1)};
}

class ArgumentParser {
 public:
  ArgumentParser() {
    app_.set_help_flag("-h,--help", "Print this help");
    app_.set_version_flag("--version", "xsparql " + std::string(version()), "Print the version");
    app_.add_option("ARGUMENTS", positional_)->group("");
    add_program_options();
    add_input_options();
    add_output_options();
    add_mapping_options();
    add_annotation_options();
    add_server_options();
    add_java_options();
  }

  std::variant<Invocation, int> parse(std::vector<std::string> arguments) {
    try {
      std::reverse(arguments.begin(), arguments.end());
      app_.parse(std::move(arguments));
      read_positional();
      return std::move(invocation_);
    } catch (const CLI::CallForHelp&) {
      std::cout << help_text();
      return exit_success;
    } catch (const CLI::Success& finished) {
      return app_.exit(finished);
    } catch (const CLI::ExtrasError&) {
      return refuse_option(app_.remaining().at(0));
    } catch (const CLI::ParseError& error) {
      return refuse_usage(error.what());
    }
  }

  std::vector<OptionHelp> describe() const {
    std::vector<OptionHelp> options;
    for (const CLI::Option* option : app_.get_options()) {
      if (option->get_group().empty()) continue;
      std::vector<std::string> names;
      for (const std::string& name : option->get_snames()) names.push_back("-" + name);
      for (const std::string& name : option->get_lnames()) names.push_back("--" + name);
      options.push_back({option->get_group(), std::move(names),
                         option->get_expected_min() == 0 ? "" : option->get_type_name(),
                         option->get_description()});
    }
    return options;
  }

 private:
  using Action = std::function<void(const std::string&)>;

  static int refuse_usage(const std::string& message, const std::string& hint = {}) {
    std::cerr << "xsparql: error: " << message
              << "\n      = " << (hint.empty() ? "run `xsparql --help` for the options" : hint)
              << '\n';
    return exit_usage;
  }

  int refuse_option(const std::string& argument) const {
    const std::string name = argument.substr(0, argument.find('='));
    std::vector<std::string> known;
    for (const OptionHelp& option : describe()) known.push_back(option.names.back());
    return refuse_usage("there is no option " + name, did_you_mean(name, known));
  }

  // A bare word that names no file was probably meant as a command.
  static void check_first_word(const std::string& word) {
    std::error_code ignored;
    if (word.find_first_of("./=:") != std::string::npos || std::filesystem::exists(word, ignored))
      return;
    if (word == "help") throw CLI::CallForHelp();
    std::vector<std::string> known;
    for (const CommandHelp& command : command_help()) known.emplace_back(command.name);
    if (std::find(known.begin(), known.end(), word) != known.end()) return;
    if (const std::string nearest = did_you_mean(word, known); !nearest.empty())
      throw CLI::ValidationError("there is no command or file " + word + "; " + nearest);
  }

  // It takes one value each time that it is given.
  void add_option(const std::string& name, const std::string& value_name, const std::string& help,
                  const Action& action) {
    const auto each = [action](const CLI::results_t& values) {
      std::for_each(values.begin(), values.end(), action);
      return true;
    };
    app_.add_option(name, each, help)->type_name(value_name)->group(group_)->take_all();
  }
  void add_option(const std::string& name, const std::string& value_name, const std::string& help,
                  std::string& target) {
    add_option(name, value_name, help, [&target](const std::string& value) { target = value; });
  }
  void add_option(const std::string& name, const std::string& value_name, const std::string& help,
                  std::vector<std::string>& target) {
    add_option(name, value_name, help,
               [&target](const std::string& value) { target.push_back(value); });
  }
  void add_flag(const std::string& name, const std::string& help, std::function<void()> action) {
    app_.add_flag_callback(name, std::move(action), help)->group(group_);
  }
  void add_flag(const std::string& name, const std::string& help, bool& target) {
    add_flag(name, help, [&target] { target = true; });
  }

  void add_program_options() {
    group_ = "Program";
    add_option("-e", "TEXT", "The program itself",
               [this](const std::string& text) { invocation_.text = text; });
    add_option("--lang", "NAME",
               "xsparql, xquery, sparql, update or mapping; by default the extension decides",
               options_.language);
    add_option("--base", "IRI", "The base of generated and parsed IRIs", options_.base);
    add_flag("--compat", "Use the Java XSPARQL's readings", options_.compat);
    add_flag("--no-optimize", "Run the plan as it is lowered",
             [this] { options_.optimize = false; });
    add_flag("--profile", "Print the plan with rows and times after the run",
             [this] { ask_for_profile(); });
    add_option("--timeout", "SECONDS", "End the run after this long",
               [this](const std::string& text) { set_timeout(text); });
    add_option("--memory-limit", "SIZE", "Such as 500M or 4G (default: 3/4 of the machine's)",
               [this](const std::string& text) { set_memory_limit(text); });
    add_option("--threads", "N", "Use at most this many cores (default: all)",
               [this](const std::string& text) { set_threads(text); });
  }

  void add_input_options() {
    group_ = "Input";
    add_option("--db", "[NAME=]URL", "postgresql://..., odbc:..., a SQLite file or a .sql script",
               [this](const std::string& text) {
                 const auto named = split_assignment(text);
                 const bool has_name = named && named->first.find(':') == std::string::npos;
                 if (has_name) refuse_connection_string(named->first, named->second);
                 options_.databases.push_back(
                     has_name ? *named : std::pair<std::string, std::string>("", text));
               });
    add_option("--data", "FILE", "Add RDF to the default dataset", options_.data);
    add_option("--named", "IRI=FILE", "Add a named graph", [this](const std::string& text) {
      options_.named.push_back(split_at_last_equals(text, "--named IRI=FILE"));
    });
    add_option("--from", "FORMAT", "Read RDF as this format", options_.from);
    add_option("--context", "FILE", "The XML document that is the context item", run_.context);
    add_option("-u,--endpoint", "URL", "Send SPARQL clauses to this endpoint", options_.endpoint);
    add_option("--resolve", "PREFIX=PATH", "Read addresses that start with PREFIX from PATH",
               [this](const std::string& text) {
                 options_.resolve.push_back(split_at_last_equals(text, "--resolve PREFIX=PATH"));
               });
    add_option("--sandbox", "DIR", "Read nothing outside DIR, and make no request",
               options_.sandbox);
    add_flag("--external-entities", "Read the external DTDs and entities of XML",
             options_.external_entities);
    add_flag("--skip-bad-records", "Report bad lines and records, and go on",
             options_.skip_bad_records);
    add_option("--encoding", "NAME", "The encoding of data that declares none and is not UTF-8",
               options_.encoding);
    add_option("--csv", "OPTION=VALUE", "How to read CSV, as in skip=2 or decimal-comma=price",
               [this](const std::string& text) {
                 const std::size_t equals = text.find('=');
                 if (equals == std::string::npos)
                   throw CLI::ValidationError("expected --csv OPTION=VALUE, but found " + text);
                 options_.csv.emplace_back(text.substr(0, equals), text.substr(equals + 1));
               });
  }

  void add_output_options() {
    group_ = "Output";
    add_option("-o,--output", "FILE",
               "Write here, whole or not at all; the extension picks the format", run_.output);
    add_option("--to", "FORMAT",
               "xml html xhtml text json adaptive; turtle trig ntriples nquads rdfxml jsonld "
               "attl xstore; srx srj csv tsv table",
               run_.to);
    add_flag("--keep-duplicates", "Do not remove repeated triples", run_.keep_duplicates);
    add_flag("--in-place", "An update replaces the store file given as --data", run_.in_place);
  }

  void add_mapping_options() {
    group_ = "Mappings";
    add_option("--functions", "FILE", "An XQuery module whose functions a mapping may call",
               options_.functions);
    add_option("--schema", "NAME", "A schema for direct-map; by default, the tables that need none",
               options_.schemas);
    add_flag("--mapping", "Make direct-map print its mapping as R2RML",
             [this] { invocation_.command = Command::print_mapping; });
  }

  void add_annotation_options() {
    group_ = "Annotations and inference";
    add_option("--entail", "REGIME", "With rdfs, add what RDFS entails to each dataset",
               options_.entail);
    add_option("--rules", "FILE", "Add what these CONSTRUCT rules entail", options_.rules);
    add_option("--domain", "NAME", "The domain of annotations; by default their shape decides",
               options_.domain);
    add_option("--annotations", "FORM", "drop, reified, graphs or sources", options_.annotations);
    add_option("--default-annotation", "VALUE", "For triples that have none",
               options_.default_annotation);
    add_option("--bare-patterns", "MODE",
               "fresh, shared or top: what a pattern with no annotation means",
               options_.bare_patterns);
    add_option("--credentials", "A,B", "Hide the triples that these do not give access to",
               [this](const std::string& text) {
                 if (!options_.credentials) options_.credentials.emplace();
                 for (const std::string& credential : CLI::detail::split(text, ',')) {
                   if (!credential.empty())
                     options_.credentials->push_back(CLI::detail::trim_copy(credential));
                 }
               });
  }

  void add_server_options() {
    group_ = "Server";
    add_option("--port", "N", "The port on 127.0.0.1 (default: 7070); 0 is any free one",
               [this](const std::string& text) {
                 int port = 0;
                 if (!CLI::detail::lexical_cast(text, port) || !std::in_range<std::uint16_t>(port))
                   throw CLI::ValidationError("--port takes a number up to 65535, not " + text);
                 invocation_.port = port;
               });
  }

  // They work, and docs/java.md lists them, but the help does not.
  void add_java_options() {
    group_ = "";
    JavaDatabase& database = invocation_.java_database;
    database.log = [](std::string_view lines) { std::cerr << lines; };
    add_option("-f", "", "", run_.output);
    add_option("--default-graph-uri", "", "", options_.data);
    add_option("--named-graph-uri", "", "", [this](const std::string& location) {
      options_.named.emplace_back(location, location);
    });
    for (const std::string driver : {"psql", "mysql", "sqlserver"}) {
      add_flag("--" + driver, "", [&database, driver] { database.driver = driver; });
    }
    add_option("--dbServer", "", "", database.server);
    add_option("--dbPort", "", "", database.port);
    add_option("--dbName", "", "", database.name);
    add_option("--dbInstance", "", "", database.instance);
    add_option("--dbUser", "", "", database.user);
    add_option("--dbConfig", "", "", database.config_file);
    add_flag("--dbPass", "", invocation_.asks_for_password);
    add_flag("--rewrite-only,-a,--ast", "", [this] { invocation_.command = Command::explain; });
    add_flag("--dot", "", [this] {
      invocation_.command = Command::explain;
      run_.to = "dot";
    });
    add_flag("-d,--debug", "", [this] { ask_for_profile(); });
    add_flag("-v,--verbose,-p,-l", "", [] {});
    add_option("--tdbdir", "", "", [](const std::string&) {});
    add_option("--r2rml", "", "", [this](const std::string& file) {
      options_.language = "mapping";
      invocation_.files.push_back(file);
    });
    add_option("--dm", "", "", [this](const std::string& base) {
      options_.language = "direct-mapping";
      options_.base = base;
    });
  }

  void ask_for_profile() {
    run_.profile = [](std::string_view plan) { std::cerr << plan; };
  }

  // The last value of a name counts.
  void set_variable(const std::string& name, const std::string& value) {
    std::erase_if(run_.variables, [&](const auto& earlier) { return earlier.first == name; });
    run_.variables.emplace_back(name, value);
    options_.external.emplace_back(name, value);
  }

  void set_timeout(const std::string& text) {
    constexpr double longest = 1e9;
    double seconds = 0;
    if (!CLI::detail::lexical_cast(text, seconds) || !(seconds > 0 && seconds < longest)) {
      throw CLI::ValidationError("--timeout takes a positive number of seconds, not " + text);
    }
    run_.timeout =
        std::chrono::ceil<std::chrono::milliseconds>(std::chrono::duration<double>(seconds));
  }

  // As for the JVM and for containers, all units are powers of 1024.
  void set_memory_limit(const std::string& text) {
    constexpr double least = 1U << 20U;
    constexpr double most = 1e18;
    const std::size_t digits = std::min(text.find_first_not_of("0123456789."), text.size());
    const std::string unit = CLI::detail::to_lower(CLI::detail::trim_copy(text.substr(digits)));
    double bytes = 0;
    bool is_size = CLI::detail::lexical_cast(text.substr(0, digits), bytes);
    if (!unit.empty() && unit != "b") {
      const std::size_t power = std::string_view("kmgt").find(unit.front());
      const std::string rest = unit.substr(1);
      is_size =
          is_size && power != std::string::npos && (rest.empty() || rest == "b" || rest == "ib");
      if (is_size) bytes = std::ldexp(bytes, 10 * static_cast<int>(power + 1));
    }
    if (!is_size || bytes < least || bytes > most) {
      throw CLI::ValidationError(
          "--memory-limit takes a size of at least 1M, such as 500M or 4G, not " + text);
    }
    run_.memory_limit = static_cast<std::uint64_t>(bytes);
  }

  void set_threads(const std::string& text) {
    constexpr int most = 4096;
    int threads = 0;
    if (!CLI::detail::lexical_cast(text, threads) || threads < 1 || threads > most) {
      throw CLI::ValidationError("--threads takes a number from 1 to 4096, not " + text);
    }
    run_.threads = threads;
  }

  void read_command() {
    const std::map<std::string, Command> commands{{"run", invocation_.command},
                                                  {"check", Command::check},
                                                  {"explain", Command::explain},
                                                  {"convert", Command::convert},
                                                  {"serve", Command::serve}};
    if (positional_.empty()) return;
    const std::string& first = positional_.front();
    if (const auto found = commands.find(first); found != commands.end()) {
      invocation_.command = found->second;
      positional_.erase(positional_.begin());
    }
  }

  // These may follow `check` or `explain`.
  void read_mapping_command() {
    if (!positional_.empty() &&
        (positional_.front() == "map" || positional_.front() == "direct-map")) {
      options_.language = positional_.front() == "map" ? "mapping" : "direct-mapping";
      positional_.erase(positional_.begin());
    }
    if (options_.language == "direct-mapping") {
      if (!positional_.empty() || invocation_.text)
        throw CLI::ValidationError("direct-map takes no file; name the database with --db");
      invocation_.text = "";
    } else if (invocation_.command == Command::print_mapping) {
      throw CLI::ValidationError("--mapping is an option of direct-map");
    }
  }

  void read_served_folder() {
    for (const std::string name :
         {"-e", "-o", "--to", "--lang", "--context", "--endpoint", "--in-place", "--profile"}) {
      if (app_.count(name) != 0) throw CLI::ValidationError("serve does not take " + name);
    }
    if (positional_.size() + app_.count("--sandbox") > 1)
      throw CLI::ValidationError("serve takes one folder; RDF files are given by --data");
    if (!positional_.empty()) options_.sandbox = positional_.front();
  }

  void read_positional() {
    if (!positional_.empty()) check_first_word(positional_.front());
    read_command();
    if (invocation_.command == Command::serve) return read_served_folder();
    if (invocation_.port) throw CLI::ValidationError("--port is an option of serve");
    read_mapping_command();
    for (const std::string& argument : positional_) {
      std::error_code ignored;
      const auto variable = split_assignment(argument);
      if (variable && !std::filesystem::exists(argument, ignored)) {
        set_variable(variable->first, variable->second);
      } else {
        invocation_.files.push_back(argument);
      }
    }
    const bool is_convert = invocation_.command == Command::convert;
    if (invocation_.text && (is_convert || !invocation_.files.empty()))
      throw CLI::ValidationError("-e takes the place of a program's file");
    if (is_convert && invocation_.files.empty() && options_.data.empty() &&
        options_.named.empty()) {
      throw CLI::ValidationError("convert needs a file; `-` reads standard input");
    }
    if (!is_convert && invocation_.files.size() > 1 && !run_.output.empty()) {
      throw CLI::ValidationError("several programs cannot write to one output file");
    }
    if (!is_convert) refuse_output_over(invocation_.files);
    refuse_output_over(options_.functions);
  }

  void refuse_output_over(const std::vector<std::string>& programs) const {
    std::error_code ignored;
    if (run_.output == "-" || !std::filesystem::is_regular_file(run_.output, ignored)) return;
    for (const std::string& program : programs) {
      if (std::filesystem::equivalent(program, run_.output, ignored))
        throw CLI::ValidationError("-o would overwrite " + program + ", which is being run");
    }
  }

  CLI::App app_;
  Invocation invocation_;
  Options& options_ = invocation_.options;
  RunOptions& run_ = invocation_.run;
  std::vector<std::string> positional_;
  std::string group_;
};

}  // namespace

std::vector<OptionHelp> option_help() { return ArgumentParser().describe(); }

std::variant<Invocation, int> parse_arguments(std::vector<std::string> arguments) {
  respell_java_flags(arguments);
  return ArgumentParser().parse(std::move(arguments));
}

}  // namespace xsparql::cli
