#include "runtime/sources/spill_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <system_error>

#include "runtime/model/interruption.hpp"

namespace xsparql {
namespace {

constexpr std::size_t spill_block_size = std::size_t{256} << 10U;
constexpr unsigned varint_bits = 7;
constexpr unsigned varint_more = 0x80;
constexpr std::size_t longest_varint = 10;

std::string temporary_folder() {
  const char* folder = std::getenv("TMPDIR");  // NOLINT(concurrency-mt-unsafe): nothing sets any.
  return folder != nullptr && *folder != '\0' ? folder : "/tmp";
}

int open_nameless_file(const std::string& folder) {
#ifdef O_TMPFILE
  constexpr int flags = O_TMPFILE | O_EXCL | O_RDWR | O_CLOEXEC;
  if (const int file = ::open(folder.c_str(), flags, S_IRUSR | S_IWUSR); file >= 0) return file;
#endif
  std::string path = folder + "/.xsparql-XXXXXX";
  const int file = ::mkostemp(path.data(), O_CLOEXEC);
  if (file >= 0) ::unlink(path.c_str());
  return file;
}

}  // namespace

SpillFile::SpillFile() : folder_(temporary_folder()), descriptor_(open_nameless_file(folder_)) {
  if (descriptor_ < 0) fail("make");
}

SpillFile::~SpillFile() { ::close(descriptor_); }

void SpillFile::append(std::string_view bytes) {
  if (pending_.size() + bytes.size() > spill_block_size) flush();
  if (bytes.size() > spill_block_size) {
    write(bytes);
  } else {
    pending_ += bytes;
  }
}

void SpillFile::append_record(std::string_view record) {
  append_varint(pending_, record.size());
  append(record);
}

void SpillFile::read(std::uint64_t offset, std::span<char> buffer) {
  if (offset + buffer.size() > written_) flush();
  while (!buffer.empty()) {
    heed_interruption();
    const ssize_t count =
        ::pread(descriptor_, buffer.data(), buffer.size(), static_cast<off_t>(offset));
    if (count == 0) errno = EIO;
    if (count <= 0 && errno != EINTR) fail("read");
    const auto size = static_cast<std::size_t>(std::max<ssize_t>(count, 0));
    buffer = buffer.subspan(size);
    offset += size;
  }
}

// A file system that cannot make holes just keeps the room.
void SpillFile::discard(Extent extent) const {
  ::fallocate(descriptor_, FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE,
              static_cast<off_t>(extent.begin), static_cast<off_t>(extent.end - extent.begin));
}

void SpillFile::write(std::string_view bytes) {
  while (!bytes.empty()) {
    heed_interruption();
    const ssize_t count = ::write(descriptor_, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) fail("write");
    const auto size = static_cast<std::size_t>(std::max<ssize_t>(count, 0));
    bytes.remove_prefix(size);
    written_ += size;
  }
}

void SpillFile::flush() {
  write(pending_);
  pending_.clear();
}

void SpillFile::fail(std::string_view action) const {
  const std::string reason = std::generic_category().message(errno);
  throw FatalError(Error("", "cannot {} a temporary file in {}: {}", action, folder_, reason)
                       .hint("set TMPDIR to a folder with room, or raise --memory-limit"));
}

std::optional<std::string_view> SpillReader::next() {
  hold(longest_varint);
  std::string_view rest = std::string_view(buffer_).substr(taken_);
  if (rest.empty()) return std::nullopt;
  const std::size_t size = take_varint(rest);
  taken_ = buffer_.size() - rest.size();
  hold(size);
  taken_ += size;
  return std::string_view(buffer_).substr(taken_ - size, size);
}

// Makes this many bytes available, or all that are left.
void SpillReader::hold(std::size_t size) {
  const std::size_t held = buffer_.size() - taken_;
  if (held >= size || unread_.begin == unread_.end) return;
  const std::size_t added =
      std::min<std::uint64_t>(std::max(size, buffer_size) - held, unread_.end - unread_.begin);
  buffer_.erase(0, std::exchange(taken_, 0));
  buffer_.resize(held + added);
  file_->read(unread_.begin, std::span(buffer_).subspan(held));
  unread_.begin += added;
}

void append_varint(std::string& bytes, std::uint64_t number) {
  for (; number >= varint_more; number >>= varint_bits) {
    bytes += static_cast<char>(number | varint_more);
  }
  bytes += static_cast<char>(number);
}

std::uint64_t take_varint(std::string_view& bytes) {
  std::uint64_t number = 0;
  for (unsigned shift = 0;; shift += varint_bits) {
    const auto byte = static_cast<unsigned char>(bytes.front());
    bytes.remove_prefix(1);
    number |= std::uint64_t{byte % varint_more} << shift;
    if (byte < varint_more) return number;
  }
}

}  // namespace xsparql
