#pragma once

#include <cstdint>
#include <memory>
#include <stdexcept>

#include "xsparql/extensions.hpp"
#include "xsparql/options.hpp"
#include "xsparql/value.hpp"

// The whole interface of the library: include this header alone.
namespace xsparql {

namespace engine {
struct LoadedData;
}

// The one exception that this interface throws. what() is the whole report, with place and hint.
class Failure : public std::runtime_error {
 public:
  enum class Kind : std::uint8_t {
    error,          // In the program, its data or its environment.
    usage,          // An option has a value that it cannot have.
    output_closed,  // The reader of a pipe has gone, which needs no message.
    interrupted,    // The run was cancelled, or passed its limit of time or memory.
    unfit_format,   // The format is not for such a result, or cannot hold its RDF or solutions.
  };
  struct Details {
    Kind kind = Kind::error;
    std::string code;  // The W3C's, if there is one.
    std::string message;
    std::string file;
    std::uint64_t line = 0;  // From 1, or 0 if unknown; the column likewise.
    std::uint64_t column = 0;
  };

  Failure(const std::string& report, Details details)
      : std::runtime_error(report), details_(std::make_shared<const Details>(std::move(details))) {}
  const Details& details() const { return *details_; }

 private:
  std::shared_ptr<const Details> details_;
};

// The text of a program.
struct Source {
  // Reads a file, an HTTP address, or standard input for "-". Relative paths start from its folder.
  static Source from_file(const std::string& path);
  // Relative paths in it start from the working directory.
  static Source from_text(std::string text, std::string name = "<text>");

  std::string name{};  // For messages. Its extension picks the language.
  std::string uri{};
  std::string text{};  // In UTF-8.
  // From from_file(), if it had to guess the encoding. Compiling gives it to Options::log.
  std::string warning{};
};

// A compiled program or mapping. It never changes: copies share it, and any threads may run it at
// once. For the language "direct-mapping", the source is empty.
class Program {
 public:
  enum class Result : std::uint8_t {
    items,  // XML or values. They may turn out to be graphs, if a script can give either.
    graph,
    solutions,
    boolean,
  };

  // Of `limits`, only timeout, memory_limit and cancelled count. They bound the compilation.
  explicit Program(const Source& source, Options options = {}, const RunOptions& limits = {});

  Result result() const;
  // The variables of a SELECT query, without their `?`.
  const std::vector<std::string>& columns() const;

  void run(const RunOptions& options = {}) const;
  // Writes the plan in place of the result, with the SQL that it will send.
  void explain(const RunOptions& options = {}) const;

 private:
  struct Compiled;
  std::shared_ptr<const Compiled> compiled_;
};

// The RDF that Options::data and Options::named give, read and indexed once, with what it entails.
// It never changes: copies share it, and any runs may use it at once as RunOptions::dataset.
class RdfData {
 public:
  // `run` gives the inputs and the limits of the loading.
  explicit RdfData(const Options& options, const RunOptions& run = {});

 private:
  friend struct engine::LoadedData;
  std::shared_ptr<const engine::LoadedData> loaded_;
};

// Compiles a program and opens no data. If its databases can be reached, their catalogues are used.
void check(const Source& source, const Options& options = {}, const RunOptions& limits = {});

// Writes the merge of RDF files in another format.
void convert(const std::vector<std::string>& files, const Options& options, const RunOptions& run);

// Writes the Direct Mapping of the default database as R2RML.
void print_direct_mapping(const Options& options, const RunOptions& run);

std::string_view version();

}  // namespace xsparql
