#include "runtime/model/supervisor.hpp"

#include <fcntl.h>
#include <malloc.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

namespace xsparql {
namespace {

thread_local Supervisor* thread_supervisor = nullptr;

// Pages of mapped files are left out, since the kernel can drop them. It allocates nothing.
std::uint64_t anonymous_memory() {
  const int file = ::open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
  if (file < 0) return 0;
  std::array<char, 128> text{};
  const ssize_t size = ::read(file, text.data(), text.size());
  ::close(file);
  std::array<std::uint64_t, 3> pages{};  // Mapped, resident, and resident from files.
  const char* at = text.data();
  const char* const end = at + std::max<ssize_t>(size, 0);
  for (std::uint64_t& count : pages) {
    if (at < end) at = std::from_chars(at, end, count).ptr + 1;
  }
  return (pages[1] - pages[2]) * static_cast<std::uint64_t>(::sysconf(_SC_PAGESIZE));
}

}  // namespace

Supervisor::Scope::Scope(Supervisor* supervisor)
    : outer_(std::exchange(thread_supervisor, supervisor)) {}

Supervisor::Scope::~Scope() { thread_supervisor = outer_; }

Supervisor::Listener::Listener(std::function<void(const char*)> tell)
    : supervisor_(current()), tell_(std::move(tell)) {
  if (supervisor_ == nullptr) return;
  const std::lock_guard lock(supervisor_->mutex_);
  supervisor_->listeners_.push_back(this);
  if (const char* reason = supervisor_->reason()) tell_(reason);
}

Supervisor::Listener::~Listener() {
  if (supervisor_ == nullptr) return;
  const std::lock_guard lock(supervisor_->mutex_);
  std::erase(supervisor_->listeners_, this);
}

Supervisor* Supervisor::current() { return thread_supervisor; }

void Supervisor::interrupt(const char* reason) {
  const std::lock_guard lock(mutex_);
  if (reason_ != nullptr) return;
  reason_ = reason;
  for (const Listener* listener : listeners_) listener->tell_(reason);
}

std::uint64_t Supervisor::measure_memory() {
  const std::uint64_t bytes = anonymous_memory();
  memory_.store(bytes, std::memory_order_relaxed);
  return bytes;
}

std::uint64_t Supervisor::measure_memory_closely() {
#ifdef __GLIBC__
  ::malloc_trim(0);
#endif
  return measure_memory();
}

bool Supervisor::require_memory(std::uint64_t bytes) {
  const bool fits = bytes <= memory_limit_ && (measure_memory() <= memory_limit_ - bytes ||
                                               measure_memory_closely() <= memory_limit_ - bytes);
  if (!fits) interrupt(over_memory_limit);
  return fits;
}

bool admit_block(std::size_t size) {
  constexpr std::size_t smallest = std::size_t{1} << 20U;
  if (size < smallest || thread_supervisor == nullptr) return true;
  return thread_supervisor->reason() == nullptr && thread_supervisor->require_memory(size);
}

bool MemoryGauge::is_time_to_spill(std::uint64_t reserve) {
  if (supervisor_ == nullptr) return false;
  // In between, the watcher's figure will do: it catches a few large things.
  constexpr std::uint64_t measuring_stride = 1024;
  // Where memory is short for other reasons, less than this is not worth a spill.
  constexpr std::uint64_t smallest_share = 32;
  const std::uint64_t used = ++count_ % measuring_stride == 0 ? supervisor_->measure_memory()
                                                              : supervisor_->measured_memory();
  if (count_ == 1 || used < start_) start_ = used;
  const std::uint64_t limit = supervisor_->memory_limit();
  return used + reserve > limit / 4 * 3 && used - start_ + reserve > limit / smallest_share;
}

void MemoryGauge::restart() {
  count_ = 0;
  if (supervisor_ != nullptr) supervisor_->measure_memory_closely();
}

std::uint64_t MemoryGauge::room() const {
  constexpr std::uint64_t least = std::uint64_t{256} << 10U;
  constexpr std::uint64_t most = std::uint64_t{256} << 20U;
  if (supervisor_ == nullptr) return most;
  const std::uint64_t limit = supervisor_->memory_limit();
  return std::clamp((limit - std::min(supervisor_->measure_memory(), limit)) / 4, least, most);
}

}  // namespace xsparql
