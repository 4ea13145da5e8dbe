#pragma once

#include "compiler/analysis/module.hpp"
#include "runtime/ir/program.hpp"
#include "runtime/model/error.hpp"

namespace xsparql::lowering {

// What a triple pattern with no annotation means.
enum class BarePatterns : std::uint8_t {
  fresh,   // It has an annotation variable of its own, so it sees every triple.
  shared,  // All such patterns have the same one.
  top,     // It is annotated ⊤.
};

struct Settings {
  // For the columns of `*`. Null if they may stay unknown, as the program will not be run.
  Databases* databases = nullptr;
  std::string domain;
  BarePatterns bare_patterns = BarePatterns::fresh;
  // For SPARQL clauses that name none.
  std::string endpoint;
  std::function<void(const Error&)> warn;
  // Told of XSPARQL's triple patterns that read the default dataset, which only a run knows.
  std::function<void(SourceSpan)> note_pattern_without_source;
};

// Resolves the names of a program and gives its plain plan, in which every nested clause runs once
// for each outer tuple. The program takes over the set's source files.
ir::Program lower(analysis::ModuleSet& modules, const Settings& settings);

}  // namespace xsparql::lowering
