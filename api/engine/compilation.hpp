#pragma once

#include "api/engine/session.hpp"
#include "compiler/analysis/module.hpp"
#include "runtime/execution/executable.hpp"
#include "xsparql/xsparql.hpp"

namespace xsparql::engine {

// A program, taken through every stage of the compiler.
class Compilation {
 public:
  enum class Purpose : std::uint8_t { run, check };

  // `host` may predeclare what a program can otherwise declare itself; the rest of it is filled in.
  Compilation(const Source& source, Options options, Purpose purpose = Purpose::run,
              analysis::Environment host = {});
  Compilation(const Compilation&) = delete;
  Compilation& operator=(const Compilation&) = delete;

  // With those that the program declares.
  const Options& options() const { return options_; }
  const Home& home() const { return home_; }
  syntax::Dialect dialect() const { return dialect_; }
  const Serialization& serialization() const { return serialization_; }
  Program::Result result() const;
  const ir::Program& program() const { return program_; }
  const execution::Executable& executable() const { return *executable_; }
  // The first triple pattern of an XSPARQL script that has no `from` to read.
  const std::optional<SourceSpan>& pattern_without_source() const {
    return pattern_without_source_;
  }

 private:
  void compile_mapping(const Source& source, Purpose purpose);
  void compile_modules(const Source& source, analysis::Environment host, Purpose purpose);
  analysis::ModuleSet load(const Source& source, analysis::Environment environment) const;
  void lower(analysis::ModuleSet& modules, Purpose purpose);

  Options options_;
  Home home_;
  syntax::Dialect dialect_;
  Serialization serialization_;
  ir::Program program_;
  std::optional<SourceSpan> pattern_without_source_;
  std::unique_ptr<execution::Executable> executable_;
};

// For the rules that `entail` and `rules` name; null if there are none.
std::shared_ptr<const inference::Reasoner> compile_rules(const Options& options, const Home& home);

// Decodes it. The caller is to pass on the source's warning.
Source read_source(Input& input);
// The same, from a place, and the warning goes to the context's log.
Source read_source(std::string_view reference, std::string_view base, Context& context);
// With its line ends normalised. Throws if it is not UTF-8.
SourceFile source_file(const Source& source, syntax::Dialect dialect);

// The databases, if there are any and all can be reached; else null.
Databases* reachable_databases(Session& session, const Options& options);

}  // namespace xsparql::engine
