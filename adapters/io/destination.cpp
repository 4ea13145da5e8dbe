#include "adapters/io/destination.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>

#include <atomic>
#include <csignal>
#include <cstdio>
#include <filesystem>

#include "adapters/io/compression.hpp"
#include "adapters/io/descriptor.hpp"
#include "runtime/model/interruption.hpp"

namespace xsparql::io {
namespace {

// Reads errno.
[[noreturn]] void fail_to_write(std::string_view name) {
  if (errno == EPIPE) throw ClosedPipe();
  throw FatalError(Error("", "cannot write {}: {}", name, system_reason()));
}

// While it lives, a closed pipe or a file size limit fails a write instead of ending the process.
// A library has no right to the process's handlers, so it blocks the signals in its own thread.
class WriteSignalBlock {
 public:
  WriteSignalBlock() {
    sigemptyset(&signals_);
    sigaddset(&signals_, SIGPIPE);
    sigaddset(&signals_, SIGXFSZ);
    pthread_sigmask(SIG_BLOCK, &signals_, &before_);
  }
  WriteSignalBlock(const WriteSignalBlock&) = delete;
  WriteSignalBlock& operator=(const WriteSignalBlock&) = delete;
  ~WriteSignalBlock() {
    const timespec no_wait{};
    while (sigtimedwait(&signals_, nullptr, &no_wait) > 0) continue;
    pthread_sigmask(SIG_SETMASK, &before_, nullptr);
  }

 private:
  sigset_t signals_{};
  sigset_t before_{};
};

void write_fully(int descriptor, std::string_view bytes, std::string_view name) {
  constexpr int poll_milliseconds = 100;
  const WriteSignalBlock block;
  while (!bytes.empty()) {
    heed_interruption();
    const ssize_t count = ::write(descriptor, bytes.data(), bytes.size());
    if (count >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(count));
    } else if (errno == EAGAIN) {
      pollfd request{.fd = descriptor, .events = POLLOUT};
      poll(&request, 1, poll_milliseconds);
    } else if (errno != EINTR) {
      fail_to_write(name);
    }
  }
}

// Writes as the bytes come.
class StreamDestination : public Destination {
 public:
  StreamDestination(Descriptor file, std::string name)
      : file_(std::move(file)), name_(std::move(name)), compressor_(Compressor::for_file(name_)) {}

  void commit() override {
    flush();
    if (compressor_) compressor_->finish([this](std::string_view packed) { put(packed); });
  }

 protected:
  int descriptor() const { return file_.get(); }
  const std::string& name() const { return name_; }

 private:
  void send(std::string_view bytes) final {
    if (compressor_) {
      compressor_->add(bytes, [this](std::string_view packed) { put(packed); });
    } else {
      put(bytes);
    }
  }
  void put(std::string_view bytes) const { write_fully(descriptor(), bytes, name_); }

  Descriptor file_;
  std::string name_;
  std::unique_ptr<Compressor> compressor_;
};

// The file that is being written, beside the one that it will replace. Where the system allows, it
// has no name until it is complete, so that even a killed process leaves nothing behind.
class Draft {
 public:
  explicit Draft(std::filesystem::path target) : target_(std::move(target)) {}
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft() {
    if (!path_.empty()) ::unlink(path_.c_str());
  }

  // Like the system calls, these two leave the reason for a failure in errno.
  Descriptor create(mode_t mode) {
#ifdef O_TMPFILE
    Descriptor unnamed(::open(folder().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, mode));
    if (unnamed.is_open() && ::access(link_to(unnamed.get()).c_str(), F_OK) == 0) return unnamed;
#endif
    return Descriptor(claim_name([&](const char* path) {
      return ::open(path, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, mode);
    }));
  }

  bool publish(int descriptor) {
    if (::fsync(descriptor) != 0) return false;
    const auto link_as = [&](const char* path) {
      return ::linkat(AT_FDCWD, link_to(descriptor).c_str(), AT_FDCWD, path, AT_SYMLINK_FOLLOW);
    };
    if (path_.empty() && claim_name(link_as) < 0) return false;
    if (std::rename(path_.c_str(), target_.c_str()) != 0) return false;
    path_.clear();
    // Some file systems cannot sync a folder, and the file is in place by now.
    const Descriptor parent(::open(folder().c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
    if (parent.is_open()) ::fsync(parent.get());
    return true;
  }

 private:
  static std::string link_to(int descriptor) { return fmt::format("/proc/self/fd/{}", descriptor); }

  std::filesystem::path folder() const {
    return target_.has_parent_path() ? target_.parent_path() : ".";
  }

  int claim_name(absl::FunctionRef<int(const char*)> make_file) {
    static std::atomic<std::uint64_t> drafts{0};
    while (true) {
      std::string path = folder() / fmt::format(".xsparql-{}-{}.tmp", ::getpid(), drafts++);
      const int result = make_file(path.c_str());
      if (result >= 0) path_ = std::move(path);
      if (result >= 0 || errno != EEXIST) return result;
    }
  }

  std::filesystem::path target_;
  std::string path_;  // Empty while it has no name.
};

class FileDestination final : public StreamDestination {
 public:
  FileDestination(Descriptor file, std::string name, std::unique_ptr<Draft> draft)
      : StreamDestination(std::move(file), std::move(name)), draft_(std::move(draft)) {}

  void commit() override {
    StreamDestination::commit();
    if (!draft_->publish(descriptor())) fail_to_write(name());
  }

 private:
  std::unique_ptr<Draft> draft_;
};

// What the last link points to need not exist. The caller has ruled out a loop.
std::filesystem::path follow_links(std::filesystem::path path) {
  for (std::error_code fault; std::filesystem::is_symlink(path, fault);) {
    const std::filesystem::path target = std::filesystem::read_symlink(path, fault);
    if (fault) break;
    path = path.parent_path() / target;
  }
  return path;
}

void take_over_permissions(int descriptor, const struct stat& old, std::string_view name) {
  // Only root may give a file away; others can at best keep its group.
  [[maybe_unused]] const bool keeps_group =
      ::fchown(descriptor, old.st_uid, old.st_gid) == 0 ||
      ::fchown(descriptor, static_cast<uid_t>(-1), old.st_gid) == 0;
  if (::fchmod(descriptor, old.st_mode & ALLPERMS) != 0 && errno != EPERM && errno != ENOTSUP) {
    fail_to_write(name);
  }
}

}  // namespace

std::unique_ptr<Destination> standard_output() {
  constexpr const char* name = "standard output";
  Descriptor stream(::fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0));
  if (!stream.is_open()) fail_to_write(name);
  return std::make_unique<StreamDestination>(std::move(stream), name);
}

std::unique_ptr<Destination> open_destination(const std::string& path) {
  if (path == "-" || path == "/dev/stdout") return standard_output();
  struct stat old{};
  const bool exists = ::stat(path.c_str(), &old) == 0;
  if (exists ? ::access(path.c_str(), W_OK) != 0 : errno != ENOENT) fail_to_write(path);
  if (exists && !S_ISREG(old.st_mode)) {
    Descriptor stream(::open(path.c_str(), O_WRONLY | O_CLOEXEC | O_NOCTTY));
    if (!stream.is_open()) fail_to_write(path);
    return std::make_unique<StreamDestination>(std::move(stream), path);
  }
  auto draft = std::make_unique<Draft>(follow_links(path));
  Descriptor file = draft->create(exists ? S_IRUSR | S_IWUSR : DEFFILEMODE);
  if (!file.is_open()) fail_to_write(path);
  if (exists) take_over_permissions(file.get(), old, path);
  return std::make_unique<FileDestination>(std::move(file), path, std::move(draft));
}

}  // namespace xsparql::io
