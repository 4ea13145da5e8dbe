#include "api/engine/large_stack.hpp"

#include <pthread.h>

#include <future>

#include "runtime/model/error.hpp"

namespace xsparql::engine {
namespace {

// Only the pages that are touched take memory. Where address space is limited, less must do.
constexpr std::size_t largest_stack = std::size_t{512} << 20U;
constexpr std::size_t smallest_stack = std::size_t{16} << 20U;

void* run_task(void* task) {
  (*static_cast<std::packaged_task<void()>*>(task))();
  return nullptr;
}

// std::thread cannot be given a stack size.
pthread_t start_thread(std::packaged_task<void()>& task) {
  for (std::size_t size = largest_stack; size >= smallest_stack; size /= 2) {
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, size);
    pthread_t thread{};
    const int status = pthread_create(&thread, &attributes, run_task, &task);
    pthread_attr_destroy(&attributes);
    if (status == 0) return thread;
  }
  throw FatalError(Error("", "the system cannot start another thread"));
}

}  // namespace

void run_on_large_stack(absl::FunctionRef<void()> job, absl::FunctionRef<void()> watch) {
  std::packaged_task<void()> task(job);
  std::future<void> outcome = task.get_future();
  const pthread_t thread = start_thread(task);
  while (outcome.wait_for(watch_interval) != std::future_status::ready) watch();
  pthread_join(thread, nullptr);
  outcome.get();
}

void run_on_large_stack(absl::FunctionRef<void()> job) {
  run_on_large_stack(job, [] {});
}

}  // namespace xsparql::engine
