#include "folders.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <deque>
#include <filesystem>
#include <fstream>

#include "carried_files.hpp"
#include "messages.hpp"

namespace xsparql::server {
namespace {

namespace fs = std::filesystem;

bool is_small_program(const fs::directory_entry& entry) {
  constexpr std::uintmax_t largest = 256U << 10U;
  constexpr std::array extensions{".xsparql", ".xq", ".xquery", ".xqy",   ".rq",     ".sparql",
                                  ".anql",    ".ru", ".rml",    ".r2rml", ".yarrrml"};
  std::error_code ignored;
  return std::count(extensions.begin(), extensions.end(), entry.path().extension().string()) != 0 &&
         entry.is_regular_file(ignored) && entry.file_size(ignored) <= largest;
}

// It is decoded as the command line would decode it. One that cannot be read is not offered.
void add_program(const fs::path& path, const std::string& folder, Texts& programs) {
  try {
    programs.emplace(path.lexically_relative(folder), Source::from_file(path).text);
  } catch (const Failure&) {
    return;
  }
}

bool unpack_examples(const fs::path& folder) {
  for (const auto& [name, text] : example_files()) {
    std::error_code ignored;
    fs::create_directories((folder / name).parent_path(), ignored);
    if (!(std::ofstream(folder / name, std::ios::binary) << text << std::flush)) return false;
  }
  return true;
}

}  // namespace

// Breadth first and bounded, since the folder may be a whole disk.
Texts programs_in(const std::string& folder) {
  constexpr std::size_t most_programs = 200;
  std::size_t entries_left = 20'000;
  Texts programs;
  for (std::deque<fs::path> waiting{folder}; !waiting.empty(); waiting.pop_front()) {
    std::error_code fault;
    for (fs::directory_iterator entry(waiting.front(), fault), end; entry != end;
         entry.increment(fault)) {
      if (--entries_left == 0 || programs.size() == most_programs) return programs;
      if (entry->path().filename().string().starts_with('.') || entry->is_symlink(fault)) continue;
      if (entry->is_directory(fault)) waiting.push_back(entry->path());
      if (is_small_program(*entry)) add_program(entry->path(), folder, programs);
    }
  }
  return programs;
}

Texts example_files() {
  constexpr std::string_view folder = "examples/";
  Texts texts;
  for (const auto& [path, bytes] : carried_files()) {
    if (path.starts_with(folder)) texts.emplace(path.substr(folder.size()), bytes);
  }
  return texts;
}

ExampleFolder::ExampleFolder() {
  std::error_code fault;
  path_ = fs::canonical(fs::temp_directory_path(fault), fault) / "xsparql-XXXXXX";
  const bool is_made = !fault && ::mkdtemp(path_.data()) != nullptr;
  if (is_made && unpack_examples(path_)) return;
  if (is_made) fs::remove_all(path_, fault);
  throw failure("cannot write the examples to a temporary folder", "TMPDIR says where it is made");
}

ExampleFolder::~ExampleFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

std::string real_folder(const std::string& path) {
  std::error_code fault;
  const fs::path real = fs::canonical(path, fault);
  if (!fault && fs::is_directory(real, fault)) return real;
  throw failure("cannot serve " + path + ": it is not a folder", "RDF files are given by --data");
}

std::string file_uri(const std::string& absolute_path) {
  constexpr std::string_view digits = "0123456789ABCDEF";
  std::string uri = "file://";
  for (const char c : absolute_path) {
    const auto byte = static_cast<unsigned char>(c);
    if (std::isalnum(byte) != 0 || std::string_view("/-._~").find(c) != std::string_view::npos) {
      uri += c;
    } else {
      uri += {'%', digits[byte / 16], digits[byte % 16]};
    }
  }
  return uri;
}

}  // namespace xsparql::server
