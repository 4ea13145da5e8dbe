#include "tests/conformance/report/report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>
#include <sstream>
#include <stdexcept>
#include <utility>

namespace xsparql::conformance {

KnownFailures read_known_failures(const std::string& path) {
  std::ifstream file(path);
  if (!file) throw std::runtime_error("cannot read " + path);
  KnownFailures failures;
  std::string line;
  for (int number = 1; std::getline(file, line); ++number) {
    std::istringstream words(line);
    std::string name;
    std::string reason;
    if (!(words >> name) || name.starts_with('#')) continue;
    if (!std::getline(words >> std::ws, reason)) {
      throw std::runtime_error(fmt::format("{}:{}: say why {} fails", path, number, name));
    }
    if (!failures.emplace(name, reason).second) {
      throw std::runtime_error(fmt::format("{}:{}: {} is listed twice", path, number, name));
    }
  }
  return failures;
}

Report::Report(std::string suite, KnownFailures known_failures, std::ostream& out)
    : suite_(std::move(suite)), known_failures_(std::move(known_failures)), out_(out) {}

void Report::pass(const CaseName& test) {
  ++groups_[test.group].passed;
  ++total_.passed;
  if (!known_failures_.contains(test.name)) return;
  ++new_passes_;
  out_ << "NOW PASSES " << test.name << ": take it off the list of known failures\n" << std::flush;
}

void Report::fail(const CaseName& test, const std::string& details) {
  ++groups_[test.group].failed;
  ++total_.failed;
  if (known_failures_.contains(test.name)) return;
  ++new_failures_;
  out_ << "FAILED " << test.name << " (" << test.group << ")\n";
  std::istringstream lines(details);
  for (std::string line; std::getline(lines, line);) out_ << "    " << line << '\n';
  out_.flush();
}

void Report::set_aside(const CaseName& test, const std::string& reason) {
  ++groups_[test.group].set_aside;
  ++total_.set_aside;
  ++reasons_[reason];
}

void Report::print_table() const {
  std::size_t width = std::string_view("total").size();
  for (const auto& [group, tally] : groups_) width = std::max(width, group.size());
  const auto print_row = [&](const std::string& name, const Tally& tally) {
    const std::size_t run = tally.passed + tally.failed;
    // Rounded down, so that 100 % means all.
    const std::size_t share = run == 0 ? 0 : tally.passed * 10'000 / run;
    out_ << fmt::format("{:<{}}  {:>7}  {:>7}  {:>9}", name, width, tally.passed, tally.failed,
                        tally.set_aside);
    if (run > 0) out_ << fmt::format("  {:>3}.{:02} %", share / 100, share % 100);
    out_ << '\n';
  };
  out_ << fmt::format("\n{:<{}}   passed   failed  set aside    of run\n", "", width);
  for (const auto& [group, tally] : groups_) print_row(group, tally);
  print_row("total", total_);
}

int Report::finish() const {
  print_table();
  if (!reasons_.empty()) out_ << "\nSet aside:\n";
  for (const auto& [reason, count] : reasons_) out_ << fmt::format("{:>7}  {}\n", count, reason);

  const std::size_t known = total_.failed - new_failures_;
  const std::size_t passed = total_.passed - new_passes_;
  const std::size_t surprises = new_failures_ + new_passes_;
  if (known > 0) out_ << fmt::format("\nKnown failures, counted below as skipped: {}\n", known);
  out_ << fmt::format("\n{}: {} passed, {} failed, {} skipped\n", suite_, passed, surprises,
                      total_.set_aside + known)
       << std::flush;
  return surprises == 0 && !groups_.empty() ? 0 : 1;
}

}  // namespace xsparql::conformance
