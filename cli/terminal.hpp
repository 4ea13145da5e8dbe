#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <string>

namespace xsparql::cli {

bool is_input_a_terminal();
bool is_output_a_terminal();
bool is_error_a_terminal();

// A line on standard error that counts statements, once a run has taken a second.
class ProgressLine {
 public:
  ProgressLine() = default;
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  // Ends the line, so that an error starts on its own.
  ~ProgressLine();

  void show(std::uint64_t count);
  void finish();

 private:
  void print();

  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::chrono::steady_clock::time_point next_ = start_ + std::chrono::seconds(1);
  std::uint64_t count_ = 0;
  bool is_shown_ = false;
};

// Prompts on standard error, and does not show what is typed.
std::string read_password();

// From now on SIGINT and SIGTERM set the flag, so that a run can clean up. A second one kills.
const std::atomic<bool>& catch_interrupts();

}  // namespace xsparql::cli
