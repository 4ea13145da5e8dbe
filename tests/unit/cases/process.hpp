#pragma once

#include <sys/types.h>

#include <functional>
#include <string>
#include <vector>

#include "tests/support/scratch_folder.hpp"

namespace xsparql::testing {

struct Outcome {
  int status = 0;  // 128 and more if a signal ended it.
  std::string output;
  std::string errors;
};

// A command that runs in a folder, with a text as its standard input. It is killed with this
// object.
class Process {
 public:
  Process(std::vector<std::string> command, const std::string& folder,
          const std::string& input = {});
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  // So far.
  std::string errors() const { return streams_.read("errors"); }
  // Waits until something holds. Returns false if the process ends first.
  bool runs_until(const std::function<bool()>& holds) const;
  void signal(int number) const;
  Outcome wait();

 private:
  ScratchFolder streams_;
  pid_t id_ = 0;
};

// Runs one to its end.
Outcome run_command(const std::vector<std::string>& command, const std::string& folder,
                    const std::string& input = {});

}  // namespace xsparql::testing
