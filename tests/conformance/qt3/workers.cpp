#include "workers.hpp"

#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <optional>
#include <system_error>
#include <utility>
#include <vector>

#include "api/engine/large_stack.hpp"

namespace xsparql::qt3 {
namespace {

struct CloseFile {
  void operator()(std::FILE* file) const { std::fclose(file); }
};
using File = std::unique_ptr<std::FILE, CloseFile>;

// Either signal ends the process. The second is for a check that waits instead of computing.
void set_time_limit(std::chrono::seconds limit) {
  constexpr unsigned waiting_factor = 30;
  const itimerval timer{.it_value = {.tv_sec = limit.count()}};
  setitimer(ITIMER_PROF, &timer, nullptr);
  alarm(static_cast<unsigned>(limit.count()) * waiting_factor);
}

// A process that runs every `stride`th check, and writes each complaint with a zero byte after it.
class Worker {
 public:
  Worker(const Checks& checks, std::size_t first, std::size_t stride) {
    std::array<int, 2> ends{};
    if (pipe(ends.data()) != 0) throw std::system_error(errno, std::generic_category(), "pipe");
    complaints_.reset(fdopen(ends[0], "r"));
    const File out(fdopen(ends[1], "w"));
    process_ = fork();
    if (process_ < 0) throw std::system_error(errno, std::generic_category(), "fork");
    if (process_ > 0) return;
    complaints_.reset();
    work(checks, first, stride, out.get());
  }
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  ~Worker() {
    if (process_ == 0) return;
    kill(process_, SIGKILL);
    waitpid(process_, nullptr, 0);
  }

  // Nothing if the process has died.
  std::optional<std::string> next() {
    std::string complaint;
    for (int byte = 0; (byte = std::fgetc(complaints_.get())) != EOF;) {
      if (byte == 0) return complaint;
      complaint += static_cast<char>(byte);
    }
    return std::nullopt;
  }

  std::string cause_of_death() {
    int status = 0;
    waitpid(std::exchange(process_, 0), &status, 0);
    if (!WIFSIGNALED(status)) return "the process ended early";
    const int signal = WTERMSIG(status);
    if (signal == SIGPROF || signal == SIGALRM) return "out of time";
    return "crashed with signal " + std::to_string(signal);
  }

 private:
  [[noreturn]] static void work(const Checks& checks, std::size_t first, std::size_t stride,
                                std::FILE* out) noexcept {
    close(STDIN_FILENO);
    engine::run_on_large_stack([&] {
      for (std::size_t index = first; index < checks.count; index += stride) {
        set_time_limit(checks.time_limit);
        const std::string complaint = checks.run(index);
        // Writing waits for as long as the reader waits for another worker.
        set_time_limit({});
        std::fputs(complaint.c_str(), out);
        std::fputc(0, out);
        std::fflush(out);
      }
    });
    std::_Exit(EXIT_SUCCESS);
  }

  File complaints_;
  pid_t process_ = 0;
};

}  // namespace

void run_in_workers(const Checks& checks, std::size_t worker_count,
                    const std::function<void(std::size_t, const std::string&)>& take) {
  std::vector<std::unique_ptr<Worker>> workers;
  for (std::size_t first = 0; first < worker_count; ++first) {
    workers.push_back(std::make_unique<Worker>(checks, first, worker_count));
  }
  for (std::size_t index = 0; index < checks.count; ++index) {
    std::unique_ptr<Worker>& worker = workers[index % worker_count];
    if (const std::optional<std::string> complaint = worker->next()) {
      take(index, *complaint);
    } else {
      take(index, worker->cause_of_death());
      worker = std::make_unique<Worker>(checks, index + worker_count, worker_count);
    }
  }
}

}  // namespace xsparql::qt3
