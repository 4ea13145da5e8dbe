#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <iosfwd>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "xsparql/extensions.hpp"
#include "xsparql/value.hpp"

// A member with no comment is the command-line option of that name, and an empty one is not given.
// Set members by name: later versions add more. All have initialisers, so that no compiler warns of
// those that are left out.
namespace xsparql {

class RdfData;

using NamedValues = std::vector<std::pair<std::string, std::string>>;

// What a program is compiled with. It holds for all its runs.
struct Options {
  std::string language{};
  bool optimize = true;
  bool compat = false;
  std::string base{};

  NamedValues databases{};  // Name and URL. The default database's name is empty.
  std::vector<std::string> data{};
  NamedValues named{};  // IRI and file.
  std::string from{};
  std::string endpoint{};
  NamedValues resolve{};  // Prefix and path.
  std::string sandbox{};
  bool external_entities = false;
  bool skip_bad_records = false;
  std::string encoding{};
  NamedValues csv{};  // Option and value.

  std::string entail{};
  std::vector<std::string> rules{};
  std::string domain{};
  std::string annotations{};
  std::string default_annotation{};
  std::string bare_patterns{};
  std::optional<std::vector<std::string>> credentials{};

  // For mappings.
  std::vector<std::string> functions{};
  std::vector<std::string> schemas{};
  NamedValues external{};  // The values of YARRRML's external references.

  // External variables that the program need not declare, as a SPARQL query cannot.
  std::vector<std::string> parameters{};
  std::vector<ExtensionFunction> extensions{};

  // Takes warnings and traces, as whole lines. Runs on several threads call it at once.
  std::function<void(std::string_view)> log{};
};

// What a run reads in place of a file: the stream, else the other file, else the text.
struct Resource {
  std::string name{};  // The path or address that the program uses. Its extension tells the format.
  std::string text{};
  std::string file{};
  std::istream* stream = nullptr;  // It can be read once.
};

// What one run is given. The run calls its functions on threads of its own, and one at a time, but
// `progress` may overlap `write`. What they throw ends the run, and reaches the caller as it is.
struct RunOptions {
  // A name is `local`, `prefix:local` or `Q{uri}local`; one that comes several times gets a
  // sequence. A string is cast to the type that its variable declares.
  std::vector<std::pair<std::string, Value>> variables{};
  std::string context{};
  std::vector<Resource> inputs{};
  // In place of Options::data and Options::named.
  const RdfData* dataset = nullptr;
  // The SPARQL Protocol's default-graph-uri and named-graph-uri. They replace FROM and FROM NAMED.
  std::vector<std::string> default_graphs{};
  std::vector<std::string> named_graphs{};
  // The run reads no file and makes no request. A graph that `dataset` lacks is empty.
  bool only_dataset = false;

  // If one of these three is set, the result comes as values, and nothing is written.
  // An item, or the answer to ASK.
  std::function<void(const Value&)> each_item{};
  // A value for each of Program::columns().
  std::function<void(const std::vector<Value>&)> each_solution{};
  // They come when the graph is whole, or as they are made if `keep_duplicates` is set.
  std::function<void(const RdfStatement&)> each_statement{};

  // The result goes to this file, else to the function, else to standard output.
  std::string output{};
  std::function<void(std::string_view)> write{};
  std::string to{};
  bool keep_duplicates = false;
  bool in_place = false;

  // Given the plan after the run, with each operator's rows and time. It is meant for people.
  std::function<void(std::string_view)> profile{};
  std::string profile_to{};  // "text" or "dot", as `to` is for Program::explain().
  // Told now and then, and at the end, how many statements have been written.
  std::function<void(std::uint64_t)> progress{};
  std::optional<std::chrono::milliseconds> timeout{};
  std::optional<std::uint64_t> memory_limit{};  // In bytes.
  std::optional<unsigned> threads{};
  // Set it, from any thread or a signal handler, to end the run with a Failure.
  const std::atomic<bool>* cancelled = nullptr;
};

}  // namespace xsparql
