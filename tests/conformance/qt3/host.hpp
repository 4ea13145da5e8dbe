#pragma once

#include <deque>
#include <map>

#include "api/engine/compilation.hpp"
#include "catalogue.hpp"
#include "runtime/execution/run.hpp"

namespace xsparql::qt3 {

// The engine, set up as one case's environment says. It reads nothing outside the sandbox of its
// options, and the items that it gives last as long as it does.
class Host {
 public:
  Host(const TestCase& test, Options options);

  // Compiles the case's query.
  const engine::Compilation& compile(bool optimize);
  // A run with the environment's variables and context item.
  execution::Run& start(const engine::Compilation& query);
  // Of an XPath expression in the catalogue, which has the result as $result and as its focus.
  Sequence evaluate(const std::string& expression, const Sequence& result = {});

  Context& context() { return session_.context(); }

 private:
  void set_up_statics(Element part);
  void add_resource(Element resource);
  void add_values(Element part);
  void add_variable(Name name, Sequence value);
  void add_module(Element module);
  Item load(Element source);
  std::string address_of(Element resource) const;

  Options options_;
  Source query_;
  analysis::Environment statics_;
  engine::Session session_;
  std::deque<engine::Compilation> queries_;
  std::map<std::string, engine::Compilation> expressions_;
  std::deque<execution::Run> runs_;
  // The context item has the empty name.
  std::vector<std::pair<Name, Sequence>> values_;
};

// The suite has a collation of its own.
void add_suite_collations();

}  // namespace xsparql::qt3
