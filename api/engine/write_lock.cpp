#include "api/engine/write_lock.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <thread>

namespace xsparql::engine {
namespace {

// The last holder replaces the file, and a lock on the old one guards nothing.
bool is_still_at(int descriptor, const std::string& path) {
  struct stat held{};
  struct stat current{};
  return fstat(descriptor, &held) == 0 && stat(path.c_str(), &current) == 0 &&
         held.st_dev == current.st_dev && held.st_ino == current.st_ino;
}

}  // namespace

WriteLock::WriteLock(const std::string& path, const Context& context) {
  constexpr std::chrono::milliseconds pause(10);
  for (;; std::this_thread::sleep_for(pause)) {
    context.check_interrupt();
    descriptor_ = open(path.c_str(), O_RDONLY | O_CLOEXEC);
    const bool is_locked = descriptor_ >= 0 && flock(descriptor_, LOCK_EX | LOCK_NB) == 0;
    const int reason = errno;
    if (is_locked && is_still_at(descriptor_, path)) return;
    if (descriptor_ >= 0) close(descriptor_);
    if (!is_locked && reason != EWOULDBLOCK) {
      throw Error("", "cannot lock {}: {}", path, std::generic_category().message(reason));
    }
  }
}

WriteLock::~WriteLock() { close(descriptor_); }

}  // namespace xsparql::engine
