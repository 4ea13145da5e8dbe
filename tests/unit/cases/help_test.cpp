#include <catch2/catch.hpp>
#include <filesystem>

#include "case_file.hpp"
#include "fixtures.hpp"
#include "tests/support/scratch_folder.hpp"

namespace xsparql::testing {
namespace {

// What bash offers for the last word of a command line.
std::vector<std::string> completions(const std::string& before, const std::string& word) {
  const std::string script = R"(compopt() { :; }; source "$0"; COMP_CWORD=1
    _xsparql xsparql "$2" "$1"; printf '%s\n' "${COMPREPLY[@]}")";
  const std::string file = REFERENCE "xsparql.bash";
  return lines_of(run_command({"bash", "-c", script, file, before, word}, "examples/pizza").output);
}

}  // namespace

TEST_CASE("the examples of --help work") {
  const ScratchFolder folder;
  std::filesystem::copy("examples/pizza", folder.path(), std::filesystem::copy_options::recursive);
  std::size_t count = 0;
  for (const std::string& line : lines_of(run_xsparql({"--help"}, ".").output)) {
    CAPTURE(line);
    CHECK(line.size() <= 80);
    if (!line.starts_with("  xsparql ") || line.starts_with("  xsparql serve")) continue;
    const std::string script = "xsparql() { \"$0\" \"$@\"; }\n" + line;
    const Outcome outcome = run_command({"bash", "-c", script, XSPARQL_PROGRAM}, folder.path());
    CHECK(outcome.status == 0);
    CHECK(outcome.errors.empty());
    ++count;
  }
  CHECK(count > 0);
}

TEST_CASE("the manual has every option") {
  const std::string page = read_file("docs/cli.md");
  const std::vector<std::string> options = completions("xsparql", "--");
  CHECK_THAT(options, Catch::VectorContains(std::string("--data")));
  for (const std::string& option : options) {
    CAPTURE(option);
    const bool is_listed = page.find('`' + option + '`') != std::string::npos ||
                           page.find('`' + option + ' ') != std::string::npos;
    CHECK(is_listed);
  }
}

TEST_CASE("bash completes commands, files and the values of options") {
  CHECK(completions("xsparql", "ma") == std::vector<std::string>{"map.xsparql", "map"});
  CHECK(completions("--to", "tu") == std::vector<std::string>{"turtle"});
  for (const std::string option : {"--from", "--domain", "--annotations", "--entail"}) {
    for (const std::string& value : completions(option, "")) {
      CAPTURE(option, value);
      CHECK(run_xsparql({"check", "-e", "1", option, value}, ".").status == 0);
    }
  }
}

TEST_CASE("the man page and zsh's completion are well-formed") {
  const Outcome page =
      run_command({"groff", "-man", "-ww", "-Tascii", "-P-cbou", "xsparql.1"}, REFERENCE);
  CHECK(page.errors.empty());
  CHECK_THAT(page.output, Catch::Contains("-o, --output FILE"));
  CHECK(run_command({"zsh", "-n", "_xsparql"}, REFERENCE).status == 0);
}

}  // namespace xsparql::testing
