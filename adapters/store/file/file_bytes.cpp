#include "adapters/store/file/file_bytes.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

namespace xsparql::store {
namespace {

// Empty if it cannot be mapped, as a pipe cannot.
std::span<char> map_file(const std::string& path) {
  const int descriptor = ::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (descriptor < 0) return {};
  struct stat status{};
  const bool is_plain = ::fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
  const auto size = static_cast<std::size_t>(status.st_size);
  void* start =
      is_plain ? ::mmap(nullptr, size, PROT_READ, MAP_PRIVATE, descriptor, 0) : MAP_FAILED;
  ::close(descriptor);
  return start == MAP_FAILED ? std::span<char>() : std::span(static_cast<char*>(start), size);
}

}  // namespace

FileBytes::FileBytes(Input& input) {
  if (!input.origin().path.empty()) mapped_ = map_file(input.origin().path);
  if (!mapped_.empty()) return;
  constexpr std::size_t chunk = std::size_t{1} << 20U;
  for (std::size_t count = chunk; count == chunk;) {
    count = input.read({read_.extend(chunk), chunk});
    read_.truncate(read_.size() - chunk + count);
  }
}

FileBytes::~FileBytes() {
  if (!mapped_.empty()) ::munmap(mapped_.data(), mapped_.size());
}

}  // namespace xsparql::store
