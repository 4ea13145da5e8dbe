#pragma once

#include <atomic>
#include <string>

namespace xsparql::cli {

bool is_input_a_terminal();
bool is_output_a_terminal();

// Prompts on standard error, and does not show what is typed.
std::string read_password();

// From now on SIGINT and SIGTERM set the flag, so that a run can clean up. A second one kills.
const std::atomic<bool>& catch_interrupts();

}  // namespace xsparql::cli
