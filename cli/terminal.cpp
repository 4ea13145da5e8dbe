#include "terminal.hpp"

#include <termios.h>
#include <unistd.h>

#include <csignal>
#include <iostream>

namespace xsparql::cli {
namespace {

std::atomic<bool> is_interrupted{false};

void note_interrupt(int /*signal*/) { is_interrupted.store(true); }

}  // namespace

bool is_input_a_terminal() { return isatty(STDIN_FILENO) != 0; }
bool is_output_a_terminal() { return isatty(STDOUT_FILENO) != 0; }
bool is_error_a_terminal() { return isatty(STDERR_FILENO) != 0; }

ProgressLine::~ProgressLine() {
  if (is_shown_) std::cerr << '\n';
}

void ProgressLine::show(std::uint64_t count) {
  count_ = count;
  if (std::chrono::steady_clock::now() >= next_) print();
}

void ProgressLine::finish() {
  if (is_shown_) print();
}

void ProgressLine::print() {
  constexpr std::chrono::milliseconds interval(250);
  const auto now = std::chrono::steady_clock::now();
  next_ = now + interval;
  is_shown_ = true;
  std::cerr << '\r' << count_ << " statements in "
            << std::chrono::duration_cast<std::chrono::seconds>(now - start_).count() << " s";
}

std::string read_password() {
  termios shown{};
  const bool is_terminal = tcgetattr(STDIN_FILENO, &shown) == 0;
  if (is_terminal) {
    termios hidden = shown;
    hidden.c_lflag &= ~static_cast<tcflag_t>(ECHO);
    tcsetattr(STDIN_FILENO, TCSANOW, &hidden);
    std::cerr << "Password: ";
  }
  // Byte by byte, as the program may follow on standard input.
  std::string password;
  for (char c = 0; read(STDIN_FILENO, &c, 1) == 1 && c != '\n';) password += c;
  if (password.ends_with('\r')) password.pop_back();
  if (is_terminal) {
    tcsetattr(STDIN_FILENO, TCSANOW, &shown);
    std::cerr << '\n';
  }
  return password;
}

const std::atomic<bool>& catch_interrupts() {
  struct sigaction action{};
  action.sa_handler = note_interrupt;
  action.sa_flags = static_cast<int>(SA_RESETHAND);
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
  return is_interrupted;
}

}  // namespace xsparql::cli
