#pragma once

#include <map>
#include <string>

// The two places where the page's programs live.
namespace xsparql::server {

// Texts by their paths.
using Texts = std::map<std::string, std::string>;

// The programs near the top of a folder. It follows no link, and passes over what is hidden.
Texts programs_in(const std::string& folder);

// The files of the examples that the program carries.
Texts example_files();

// While it lives, the examples are a private temporary folder, which can be a run's sandbox.
class ExampleFolder {
 public:
  ExampleFolder();
  ExampleFolder(const ExampleFolder&) = delete;
  ExampleFolder& operator=(const ExampleFolder&) = delete;
  ~ExampleFolder();

  const std::string& path() const { return path_; }

 private:
  std::string path_;
};

// Absolute, and without links. Throws a Failure if it is no folder.
std::string real_folder(const std::string& path);
std::string file_uri(const std::string& absolute_path);

}  // namespace xsparql::server
