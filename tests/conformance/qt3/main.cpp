#include <filesystem>
#include <iostream>

#include "applicability.hpp"
#include "assertions.hpp"
#include "runtime/model/characters.hpp"
#include "tests/conformance/report/report.hpp"
#include "workers.hpp"

namespace xsparql::qt3 {
namespace {

constexpr std::string_view usage = R"(usage: conformance_qt3 [OPTION]... SUITE_FOLDER [GLOB]...

Runs the W3C's XQuery test suite, or the test sets and cases whose names match a glob.

  --jobs=N        how many cases run at a time (2)
  --timeout=N     the seconds of processor time that a case may take (20)
  --lang=NAME     xquery, or xsparql to see where that differs)";

struct Arguments {
  std::string folder;
  std::vector<std::string> globs;
  std::size_t jobs = 2;
  std::chrono::seconds timeout{20};
  std::string language = "xquery";
};

Arguments read_arguments(std::span<char*> words) {
  Arguments arguments;
  for (const std::string word : words) {
    const std::string value = word.substr(word.find('=') + 1);
    if (word.starts_with("--jobs=")) {
      arguments.jobs = std::stoul(value);
    } else if (word.starts_with("--timeout=")) {
      arguments.timeout = std::chrono::seconds(std::stol(value));
    } else if (word.starts_with("--lang=")) {
      arguments.language = value;
    } else if (word.starts_with('-')) {
      throw Error("", "{}", usage);
    } else if (arguments.folder.empty()) {
      arguments.folder = std::filesystem::canonical(word);
    } else {
      arguments.globs.push_back(word);
    }
  }
  if (arguments.folder.empty() || arguments.jobs == 0) throw Error("", "{}", usage);
  return arguments;
}

std::string one_line(std::string_view text) {
  constexpr int longest = 500;
  return fmt::format("{:.{}}", collapse_space(text), longest);
}

// What the query gave, if that is wrong.
std::string wrong_outcome(Element assertion, const Outcome& outcome) {
  try {
    return holds(assertion, outcome) ? "" : one_line(outcome.describe());
  } catch (const Error& error) {
    return fmt::format("{}; the assertion gives error {}: {}", one_line(outcome.describe()),
                       error.code(), error.message());
  }
}

std::string complaint_about(const TestCase& test, const Options& options) {
  Host host(test, options);
  const Element assertion = test.element.child("result").children().at(0);
  const std::string plain = wrong_outcome(assertion, Outcome(host, false));
  const std::string optimized = wrong_outcome(assertion, Outcome(host, true));
  if (plain.empty() && optimized.empty()) return "";
  const std::string question =
      fmt::format("query: {}\nexpected: {}\n", one_line(test.element.child("test").content()),
                  one_line(describe_assertion(assertion)));
  if (plain == optimized) return question + "got: " + plain;
  return fmt::format("{}plain: {}\noptimized: {}", question, plain.empty() ? "right" : plain,
                     optimized.empty() ? "right" : optimized);
}

int run_suite(const Arguments& arguments) {
  // The sandbox allows no request, whatever address a case names.
  const Options options{
      .language = arguments.language, .sandbox = arguments.folder, .external_entities = true};
  engine::Session session(options, {});
  conformance::Report report("qt3", conformance::read_known_failures(KNOWN_FAILURES_FILE),
                             std::cout);
  std::vector<TestCase> cases;
  for (const TestCase& test :
       read_catalogue(arguments.folder, arguments.globs, session.context())) {
    if (const std::optional<std::string> reason = reason_to_set_aside(test)) {
      report.set_aside({test.group(), test.name()}, *reason);
    } else {
      cases.push_back(test);
    }
  }

  add_suite_collations();
  const auto check = [&](std::size_t index) {
    try {
      return complaint_about(cases[index], options);
    } catch (const std::exception& error) {
      return fmt::format("cannot be run: {}", error.what());
    }
  };
  const auto tally = [&](std::size_t index, const std::string& complaint) {
    const conformance::CaseName name{cases[index].group(), cases[index].name()};
    complaint.empty() ? report.pass(name) : report.fail(name, complaint);
  };
  run_in_workers({cases.size(), check, arguments.timeout}, arguments.jobs, tally);
  return report.finish();
}

}  // namespace
}  // namespace xsparql::qt3

int main(int count, char** words) {
  try {
    return xsparql::qt3::run_suite(xsparql::qt3::read_arguments({words + 1, words + count}));
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
