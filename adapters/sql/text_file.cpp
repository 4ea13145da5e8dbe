#include "adapters/sql/text_file.hpp"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <system_error>

#include "runtime/sources/text_decoding.hpp"

namespace xsparql::sql {
namespace {

class LocalFile final : public Input {
 public:
  LocalFile(const std::string& path, const std::string& name)
      : Input({.name = name}), file_(std::fopen(path.c_str(), "rbe")) {
    if (!file_) throw failure();
  }

 private:
  struct Close {
    void operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }
  };

  std::size_t read_some(std::span<char> buffer) override {
    const std::size_t size = std::fread(buffer.data(), 1, buffer.size(), file_.get());
    if (std::ferror(file_.get()) != 0) throw failure();
    return size;
  }
  Error failure() const {
    return Error("", "cannot read {}: {}", origin().name, std::generic_category().message(errno));
  }

  std::unique_ptr<std::FILE, Close> file_;
};

}  // namespace

std::string read_text_file(const std::string& path, const std::string& name) {
  LocalFile file(path, name);
  std::string text = read_text(file, {.fallback = Decoding::Fallback::windows_1252});
  if (text.find('\n') == std::string::npos) std::ranges::replace(text, '\r', '\n');
  std::size_t size = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] != '\r' || text[at + 1] != '\n') text[size++] = text[at];
  }
  text.resize(size);
  return text;
}

}  // namespace xsparql::sql
