#include "xsparql/front_end.hpp"

#include <map>

#include "adapters/sql/java_settings.hpp"
#include "api/engine/boundary.hpp"
#include "api/engine/output_format.hpp"
#include "runtime/model/error.hpp"
#include "xsparql/xsparql.hpp"

namespace xsparql {

std::vector<std::string> choices_for(std::string_view option) {
  if (option == "--to") return engine::OutputFormat::all_names();
  static const std::map<std::string_view, std::vector<std::string>> choices{
      {"--lang", {"xsparql", "xquery", "sparql", "anql", "update", "mapping", "direct-mapping"}},
      {"--from", {"turtle", "trig", "ntriples", "nquads", "rdfxml", "attl", "xstore"}},
      {"--annotations", {"drop", "reified", "graphs", "sources"}},
      {"--entail", {"none", "rdfs"}},
      {"--bare-patterns", {"fresh", "shared", "top"}},
      {"--domain",
       {"crisp", "temporal", "fuzzy", "fuzzy-product", "fuzzy-lukasiewicz", "provenance", "trust",
        "access"}}};
  const auto found = choices.find(option);
  return found == choices.end() ? std::vector<std::string>() : found->second;
}

std::string did_you_mean(std::string_view misspelt, const std::vector<std::string>& candidates) {
  return suggest(misspelt, candidates);
}

std::string JavaDatabase::url() const {
  return engine::failing_publicly([&] {
    sql::JavaSettings settings{driver, server, port, name, instance, user, password};
    if (!config_file.empty()) {
      const Source file = Source::from_file(config_file);
      if (log && !file.warning.empty()) log(file.warning);
      sql::read_java_settings(file.text, config_file, settings);
    }
    return sql::database_url(settings);
  });
}

}  // namespace xsparql
