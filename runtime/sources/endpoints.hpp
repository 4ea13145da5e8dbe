#pragma once

#include <string>
#include <vector>

#include "runtime/model/item.hpp"

namespace xsparql {

class Context;

struct SolutionTable {
  std::vector<std::string> variables;
  // Row after row, a term for each variable. An unbound one is absent.
  std::vector<Item> cells;
  std::size_t rows = 0;
};

// Remote SPARQL services.
class Endpoints {
 public:
  virtual ~Endpoints() = default;
  // Sends a SELECT query. The address may end in `query=`. The answer's blank nodes are new.
  virtual SolutionTable select(const std::string& address, const std::string& query,
                               Context& context) = 0;
};

}  // namespace xsparql
