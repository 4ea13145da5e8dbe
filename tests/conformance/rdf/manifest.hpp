#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "tests/conformance/report/report.hpp"

// Files are named by their file: URIs.
namespace xsparql::conformance {

struct DatasetFiles {
  std::vector<std::string> defaults;
  std::vector<std::pair<std::string, std::string>> named;  // The graph's IRI, and its file.
};

struct RdfCase {
  CaseName name;
  // The local name of its class, such as QueryEvaluationTest.
  std::string type;
  // The query, the update or the document.
  std::string file;
  // Of a document, if it is not the file's own URI.
  std::string base;
  DatasetFiles data;
  std::map<std::string, DatasetFiles> services;
  // The local names of the entailment regimes under which it holds, if it needs any.
  std::vector<std::string> regimes;

  std::string result;
  bool has_lax_cardinality = false;
  DatasetFiles updated_data;
};

// The cases of a manifest and of those that it includes. A case's group is its folder.
std::vector<RdfCase> read_manifest(const std::string& uri);

}  // namespace xsparql::conformance
