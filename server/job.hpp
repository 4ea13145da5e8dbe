#pragma once

#include <condition_variable>
#include <exception>
#include <mutex>
#include <thread>

#include "transport/listener.hpp"
#include "xsparql/options.hpp"

namespace xsparql::server {

// Work for one request. It has a thread of its own, so that the request's thread can send the
// output as it comes, and can end the work when the client leaves or the server stops.
class Job {
 public:
  // Gives the options for the work's next call: the limits, with the time that is left.
  using Allowance = std::function<RunOptions()>;
  using Work = std::function<void(const Allowance&)>;

  Job(Work work, RunOptions limits, const Request& request);
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;
  // Cancels the work, and waits for it.
  ~Job();

  // Waits for this much output, or for the end. Throws what the work threw, in place of the output
  // that was not yet taken; running out of time is a Refusal.
  Piece take(std::size_t size);

 private:
  RunOptions allowance();
  void perform(const Work& work);
  void write(std::string_view bytes);

  RunOptions limits_;
  std::chrono::steady_clock::time_point deadline_;
  std::function<bool()> is_abandoned_;
  std::atomic<bool> is_cancelled_{false};

  std::mutex mutex_;
  std::condition_variable changed_;
  std::string output_;
  std::size_t wanted_ = 0;  // The work waits while the output is at least this long.
  bool is_finished_ = false;
  std::exception_ptr fault_;
  std::thread thread_;
};

}  // namespace xsparql::server
