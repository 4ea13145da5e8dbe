#include "case_file.hpp"

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <iomanip>
#include <sstream>
#include <stdexcept>

#include "tests/support/scratch_folder.hpp"

namespace xsparql::testing {
namespace {

std::string title_of(const std::string& path, std::size_t line_index, const std::string& name) {
  return path + ":" + std::to_string(line_index + 1) + ": " + name;
}

}  // namespace

std::vector<std::string> words_of(const std::string& text) {
  std::istringstream stream(text);
  std::vector<std::string> words;
  for (std::string word; stream >> std::quoted(word);) words.push_back(word);
  return words;
}

std::vector<std::string> lines_of(const std::string& text) {
  std::istringstream stream(text);
  std::vector<std::string> lines;
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  while (!lines.empty() && lines.back().empty()) lines.pop_back();
  return lines;
}

std::vector<std::string> files_under(const std::string& folder, const std::string& extension) {
  const char* wanted = std::getenv("XSPARQL_CASES");
  std::vector<std::string> files;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
    const std::string path = entry.path().string();
    if (path.ends_with(extension) && (wanted == nullptr || path.find(wanted) != std::string::npos))
      files.push_back(path);
  }
  std::sort(files.begin(), files.end());
  return files;
}

std::vector<Case> read_case_file(const std::string& path) {
  std::vector<Case> cases;
  std::string* part = nullptr;
  const std::vector<std::string> lines = lines_of(read_file(path));
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const std::string& line = lines[i];
    if (line.starts_with("== ")) {
      Case& added = cases.emplace_back(
          Case{title_of(path, i, line.substr(3)), std::filesystem::path(path).parent_path()});
      if (const std::size_t open = line.rfind('[');
          line.ends_with(']') && open != std::string::npos) {
        added.databases = words_of(line.substr(open + 1, line.size() - open - 2));
      }
      part = &added.program;
    } else if (part == nullptr) {
      continue;
    } else if (line.starts_with("$ ") && lines[i - 1].starts_with("== ")) {
      cases.back().arguments = words_of(line.substr(2));
    } else if (line.starts_with("-- ")) {
      part = &cases.back().sections[line.substr(3)];
    } else {
      *part += line + "\n";
    }
  }
  return cases;
}

}  // namespace xsparql::testing
