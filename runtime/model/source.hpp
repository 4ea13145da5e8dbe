#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace xsparql {

// A place in a program or a data file, in the form that a message shows.
struct Place {
  std::string file;
  std::uint64_t line = 0;    // From 1; 0 if unknown.
  std::uint64_t column = 0;  // From 1, in code points; 0 if unknown.
  std::uint32_t length = 0;  // Code points to underline.
  std::string line_text;     // Empty if there is no excerpt.
};

// The text of one module: valid UTF-8, with line ends normalised to "\n".
class SourceFile {
 public:
  SourceFile(std::string name, std::string uri, std::string text);

  const std::string& name() const { return name_; }
  const std::string& uri() const { return uri_; }
  const std::string& text() const { return text_; }
  Place place(std::uint32_t begin, std::uint32_t end) const;

 private:
  std::string name_;
  std::string uri_;
  std::string text_;
  std::vector<std::uint32_t> line_starts_;
};

// A range of bytes in a module. The compiled program keeps the file alive.
struct SourceSpan {
  const SourceFile* file = nullptr;
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
};

}  // namespace xsparql
