#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

// What the project's own programs need beyond the public interface. It is not installed.
namespace xsparql {

// The words that an option such as "--to" takes, or none if its value is free.
std::vector<std::string> choices_for(std::string_view option);

// Lets programs read standard input as `-`. A host of the library has its own use for it.
void share_standard_input();

// "did you mean X?", or "" if no candidate is near.
std::string did_you_mean(std::string_view misspelt, const std::vector<std::string>& candidates);

// A database as the Java XSPARQL's flags name it.
struct JavaDatabase {
  std::string driver;  // psql, mysql or sqlserver
  std::string server;
  std::string port;
  std::string name;
  std::string instance;
  std::string user;
  std::string password;
  std::string config_file;                    // Its settings override the others.
  std::function<void(std::string_view)> log;  // Takes a warning about that file.

  // For Options::databases. Throws a Failure.
  std::string url() const;
};

class Failure;

// For a process that makes one run at a time. The handler is called, on any thread, if that run
// must end and cannot unwind: it is blocked in a write or in another library, or needs a block that
// would pass its memory limit. It must end the process, which outputs are made to survive.
using StuckHandler = void (*)(const Failure&);
void set_stuck_handler(StuckHandler handler);

// For operator new: before a large block, and when the system has refused one. Without a handler,
// a block past the limit is still given, and its run ends at the next check.
void check_allocation(std::size_t size);
void report_failed_allocation();

}  // namespace xsparql
