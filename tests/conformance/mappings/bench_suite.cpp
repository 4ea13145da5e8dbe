#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <sstream>

#include "suites.hpp"
#include "tests/support/scratch_folder.hpp"

// The benchmark's two mappings must give the lines of its auction.nt.
namespace xsparql::conformance {
namespace {

void make_data(const std::string& program, const std::string& folder) {
  std::vector<std::string> words{program, "2", folder, "--no-xml"};
  std::vector<char*> arguments;
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  pid_t child = 0;
  int status = 0;
  if (posix_spawn(&child, program.c_str(), nullptr, nullptr, arguments.data(), environ) != 0 ||
      waitpid(child, &status, 0) != child || status != 0) {
    throw std::runtime_error(program + " has failed");
  }
}

std::vector<std::string> sorted_lines(const std::string& text) {
  std::istringstream stream(text);
  std::vector<std::string> lines;
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  std::sort(lines.begin(), lines.end());
  return lines;
}

// R2RML's canonical decimals are those of XSD 1.1: 6.50 is 6.5, and 6.00 is 6.
std::string with_canonical_decimals(const std::string& triples) {
  std::string canonical;
  for (std::string& line : sorted_lines(triples)) {
    const std::size_t end = line.find("\"^^<http://www.w3.org/2001/XMLSchema#decimal>");
    if (end != std::string::npos && line.find('.', line.find('"')) < end) {
      const std::size_t last = line.find_last_not_of('0', end - 1);
      const std::size_t cut = line[last] == '.' ? last : last + 1;
      line.erase(cut, end - cut);
    }
    canonical += line + '\n';
  }
  return canonical;
}

// The server's client may not read our folder, so each `\copy TABLE FROM FILE` gets its rows
// inline.
std::string with_rows_inline(const testing::ScratchFolder& data) {
  std::istringstream stream(data.read("postgres.sql"));
  std::string script;
  for (std::string line; std::getline(stream, line);) {
    std::string command;
    std::string table;
    std::istringstream(line) >> command >> table;
    script += command != "\\copy" ? line + '\n'
                                  : fmt::format("COPY {} FROM STDIN CSV HEADER;\n{}\\.\n", table,
                                                data.read(table + ".csv"));
  }
  return script;
}

std::string compare_lines(const std::string& mapping, const Options& options,
                          const std::string& triples) {
  std::string result;
  Program(Source::from_file(mapping), options).run({.write = [&](std::string_view bytes) {
    result += bytes;
  }});
  const std::vector<std::string> actual = sorted_lines(result);
  const std::vector<std::string> expected = sorted_lines(triples);
  const auto [made, wanted] =
      std::mismatch(actual.begin(), actual.end(), expected.begin(), expected.end());
  if (made == actual.end() && wanted == expected.end() && !expected.empty()) return "";
  return fmt::format("expected: {}\nfound: {}", wanted == expected.end() ? "the end" : *wanted,
                     made == actual.end() ? "the end" : *made);
}

}  // namespace

void run_bench(const std::string& folder, Report& report) {
  const testing::ScratchFolder data;
  make_data(std::filesystem::path(folder + "../../bench/make-data").lexically_normal(),
            data.path());
  const std::string triples = data.read("auction.nt");
  judge({"csv.rml.ttl", "bench/csv"}, report,
        [&] { return compare_lines(data.path("csv.rml.ttl"), {}, triples); });
  const auto judge_database = [&](const std::string& system, const std::string& url) {
    judge({"r2rml.ttl", "bench/" + system}, report, [&] {
      return compare_lines(data.path("r2rml.ttl"), {.databases = {{"", url}}},
                           with_canonical_decimals(triples));
    });
  };
  judge_database("sqlite", data.path("auction.sqlite"));
  judge_database("postgresql", postgresql_database(with_rows_inline(data)));
}

}  // namespace xsparql::conformance
