#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

// Each member is the command-line option of the same name, and an empty one is not given.
// docs/cli.md says what they mean.
namespace xsparql {

using NamedValues = std::vector<std::pair<std::string, std::string>>;

// What a program is compiled with. It holds for all its runs.
struct Options {
  std::string language;
  bool optimize = true;
  bool compat = false;
  std::string base;

  NamedValues databases;  // Name and URL. The default database's name is empty.
  std::vector<std::string> data;
  NamedValues named;  // IRI and file.
  std::string from;
  std::string endpoint;
  NamedValues resolve;  // Prefix and path.
  std::string sandbox;
  bool external_entities = false;
  bool skip_bad_records = false;

  std::string entail;
  std::vector<std::string> rules;
  std::string domain;
  std::string annotations;
  std::string default_annotation;
  std::string bare_patterns;
  std::optional<std::vector<std::string>> credentials;

  // For mappings.
  std::vector<std::string> functions;
  std::vector<std::string> schemas;
  NamedValues external;  // The values of YARRRML's external references.

  // Takes warnings, traces and profiles, as whole lines, on the thread that makes them.
  std::function<void(std::string_view)> log;
};

// What one run is given.
struct RunOptions {
  // A name is `local` or `Q{uri}local`. A value is a string, unless its variable declares a type.
  NamedValues variables;
  std::string context;

  // The result goes to this file, else to the function, else to standard output.
  std::string output;
  std::function<void(std::string_view)> write;
  std::string to;
  bool to_terminal = false;
  bool keep_duplicates = false;
  bool in_place = false;

  bool profile = false;
  // Told now and then, and at the end, how many statements have been made, repeats included.
  std::function<void(std::uint64_t)> progress;
  std::optional<std::chrono::milliseconds> timeout;
  std::optional<std::uint64_t> memory_limit;  // In bytes.
  std::optional<unsigned> threads;
  // Set it, from any thread or a signal handler, to end the run with a Failure.
  const std::atomic<bool>* cancelled = nullptr;
};

// A database as the Java XSPARQL's flags name it.
struct JavaDatabase {
  std::string driver;  // psql, mysql or sqlserver
  std::string server;
  std::string port;
  std::string name;
  std::string instance;
  std::string user;
  std::string password;
  std::string config_file;  // Its settings override the others.

  // For Options::databases. Throws a Failure.
  std::string url() const;
};

}  // namespace xsparql
