#include "job.hpp"

#include <utility>

#include "messages.hpp"

namespace xsparql::server {

Job::Job(Work work, RunOptions limits, const Request& request)
    : limits_(std::move(limits)),
      deadline_(std::chrono::steady_clock::now() + limits_.timeout.value()),
      is_abandoned_(request.is_abandoned),
      thread_([this, work = std::move(work)] { perform(work); }) {}

Job::~Job() {
  {
    const std::lock_guard lock(mutex_);
    is_cancelled_ = true;
  }
  changed_.notify_all();
  thread_.join();
}

Piece Job::take(std::size_t size) {
  constexpr std::chrono::milliseconds watch_interval{50};
  std::unique_lock lock(mutex_);
  wanted_ = size;
  changed_.notify_all();
  const auto is_ready = [&] { return is_finished_ || output_.size() >= size; };
  while (!limits_.cancelled->load() && !changed_.wait_for(lock, watch_interval, is_ready)) {
    if (is_abandoned_()) throw Refusal(Status::bad_request, "the client has hung up");
  }
  if (!is_ready()) throw Refusal(Status::unavailable, "the server is stopping");
  if (fault_) std::rethrow_exception(fault_);
  changed_.notify_all();
  return {std::exchange(output_, {}), is_finished_ ? Piece::Next::end : Piece::Next::more};
}

RunOptions Job::allowance() {
  RunOptions options = limits_;
  options.timeout =
      std::chrono::ceil<std::chrono::milliseconds>(deadline_ - std::chrono::steady_clock::now());
  options.cancelled = &is_cancelled_;
  options.write = [this](std::string_view bytes) { write(bytes); };
  return options;
}

void Job::perform(const Work& work) {
  std::exception_ptr fault;
  try {
    work([this] { return allowance(); });
  } catch (const Failure& cause) {
    const bool is_late = std::chrono::steady_clock::now() >= deadline_;
    fault = is_late ? std::make_exception_ptr(Refusal(Status::unavailable, cause))
                    : std::current_exception();
  } catch (...) {
    fault = std::current_exception();
  }
  const std::lock_guard lock(mutex_);
  fault_ = std::move(fault);
  is_finished_ = true;
  changed_.notify_all();
}

void Job::write(std::string_view bytes) {
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [&] { return is_cancelled_ || output_.size() < wanted_; });
  if (is_cancelled_) return;
  output_ += bytes;
  if (output_.size() >= wanted_) changed_.notify_all();
}

}  // namespace xsparql::server
