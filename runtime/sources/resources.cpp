#include "runtime/sources/resources.hpp"

#include "runtime/model/interruption.hpp"

namespace xsparql {

std::size_t Input::fill(std::span<char> buffer) {
  std::size_t filled = 0;
  while (filled < buffer.size()) {
    heed_interruption();
    const std::size_t count = read_some(buffer.subspan(filled));
    if (count == 0) break;
    filled += count;
  }
  return filled;
}

std::size_t Input::read(std::span<char> buffer) {
  const std::size_t kept = peeked_.copy(buffer.data(), buffer.size(), peeked_start_);
  peeked_start_ += kept;
  return kept + fill(buffer.subspan(kept));
}

std::string_view Input::peek(std::size_t size) {
  peeked_.erase(0, peeked_start_);
  peeked_start_ = 0;
  if (const std::size_t kept = peeked_.size(); kept < size) {
    peeked_.resize(size);
    peeked_.resize(kept + fill(std::span(peeked_).subspan(kept)));
  }
  return std::string_view(peeked_).substr(0, size);
}

std::string Input::read_all() {
  std::string bytes;
  for (std::size_t chunk = 4096;; chunk *= 2) {
    const std::size_t size = bytes.size();
    bytes.resize(size + chunk);
    bytes.resize(size + read(std::span(bytes).subspan(size)));
    if (bytes.size() < size + chunk) return bytes;
  }
}

std::size_t MemoryInput::read_some(std::span<char> buffer) {
  const std::size_t count = rest_.copy(buffer.data(), buffer.size());
  rest_.remove_prefix(count);
  return count;
}

}  // namespace xsparql
