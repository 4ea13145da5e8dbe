#pragma once

#include "adapters/io/system_resources.hpp"
#include "adapters/rdf/http_endpoints.hpp"
#include "adapters/rdf/syntax.hpp"
#include "adapters/records/formats.hpp"
#include "adapters/xml/syntax.hpp"
#include "runtime/model/supervisor.hpp"
#include "runtime/sources/context.hpp"
#include "runtime/sources/dataset.hpp"
#include "runtime/sources/sql_query.hpp"
#include "xsparql/options.hpp"

namespace xsparql::inference {
class Reasoner;
}

namespace xsparql::engine {

// What the adapters need to know of the program that they serve.
struct Home {
  std::string uri;  // Relative paths are looked for beside it first.
  std::string rdf_base;
  Namespaces prefixes;
  // Completes each dataset, if there are rules.
  std::shared_ptr<const inference::Reasoner> reasoner;
  bool is_mapping = false;
  // No statement of the result comes twice, so the writer need remember none.
  bool is_distinct = false;
  // Else, none comes twice that has one of these.
  std::vector<std::string> unique_predicates;
};

// The adapters of one run, or of one compilation, wired to a Context. Nothing is opened until it
// is needed.
class Session {
 public:
  // Both sets of options must outlive its use.
  Session(const Options& options, const Home& home, Allowance allowance = {},
          const RunOptions& run = {});
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session();

  Context& context() { return context_; }
  io::SystemResources& resources() { return resources_; }
  Databases& databases() { return *databases_; }
  const rdf::Syntax& rdf() const { return rdf_; }

 private:
  io::SystemResources resources_;
  xml::Syntax xml_;
  records::Formats records_;
  rdf::Syntax rdf_;
  rdf::HttpEndpoints endpoints_;
  std::unique_ptr<Databases> databases_;
  std::unique_ptr<RdfStore> store_;
  Context context_;
  Supervisor::Listener listener_{[this](const char* reason) { context_.interrupt(reason); }};
};

// The file: URI of the working directory.
std::string working_directory_uri();

}  // namespace xsparql::engine
