#pragma once

#include <string>

#include "runtime/ir/profile.hpp"
#include "runtime/ir/program.hpp"

namespace xsparql::ir {

struct PrintOptions {
  // To show the SQL that would be sent. Without them, a clause shows only its tables.
  Databases* databases = nullptr;
  // To show what each operator did.
  const Profile* profile = nullptr;
};

// The plan as text for people: one operator to a line, with the plans inside it indented.
std::string print(const Program& program, const PrintOptions& options = {});

// The plan in Graphviz's language. Tuples flow along solid arrows, and nested results along dashed
// ones.
std::string draw(const Program& program, const PrintOptions& options = {});

}  // namespace xsparql::ir
