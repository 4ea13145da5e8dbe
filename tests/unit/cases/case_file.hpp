#pragma once

#include <map>
#include <string>
#include <vector>

namespace xsparql::testing {

// tests/cases/README.md describes the format.
struct Case {
  std::string title;  // With its file and line.
  std::string folder;
  std::vector<std::string> databases;
  std::vector<std::string> arguments;
  std::string program;
  std::map<std::string, std::string> sections;
};

std::vector<Case> read_case_file(const std::string& path);

// "Double quotes" keep spaces.
std::vector<std::string> words_of(const std::string& text);
std::vector<std::string> lines_of(const std::string& text);
// Sorted, and narrowed by the environment variable XSPARQL_CASES.
std::vector<std::string> files_under(const std::string& folder, const std::string& extension);

}  // namespace xsparql::testing
