#pragma once

#include <cstddef>
#include <iosfwd>
#include <map>
#include <string>

namespace xsparql::conformance {

// The reason why each case fails, by the case's name.
using KnownFailures = std::map<std::string, std::string>;

// A line has a case's name, white space, and the reason; one that starts with # is a comment.
// Throws std::runtime_error if the file is unreadable, a reason is missing or a name comes twice.
KnownFailures read_known_failures(const std::string& path);

struct CaseName {
  std::string group;  // a row of the summary
  std::string name;   // as in the list of known failures
};

// Tallies the run of a suite, and prints each surprise as it comes.
class Report {
 public:
  Report(std::string suite, KnownFailures known_failures, std::ostream& out);

  void pass(const CaseName& test);
  void fail(const CaseName& test, const std::string& details);
  // Cases that are not run are counted by their reason.
  void set_aside(const CaseName& test, const std::string& reason);

  // Prints the true numbers, then "SUITE: N passed, N failed, N skipped", in which known failures
  // count as skipped. Gives the exit status: not 0 if a case failed that is not listed, a listed
  // one passed, or there was no case at all.
  [[nodiscard]] int finish() const;

 private:
  struct Tally {
    std::size_t passed = 0;
    std::size_t failed = 0;
    std::size_t set_aside = 0;
  };

  void print_table() const;

  std::string suite_;
  KnownFailures known_failures_;
  std::ostream& out_;
  std::map<std::string, Tally> groups_;
  std::map<std::string, std::size_t> reasons_;
  Tally total_;
  std::size_t new_failures_ = 0;
  std::size_t new_passes_ = 0;
};

}  // namespace xsparql::conformance
