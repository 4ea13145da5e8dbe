#include "adapters/io/prefetcher.hpp"

#include <algorithm>

namespace xsparql::io {
namespace {

class HeldAnswer final : public Input {
 public:
  HeldAnswer(std::string bytes, Origin origin)
      : Input(std::move(origin)), bytes_(std::move(bytes)) {}

 private:
  std::size_t read_some(std::span<char> buffer) override {
    const std::size_t count = bytes_.copy(buffer.data(), buffer.size(), offset_);
    offset_ += count;
    return count;
  }

  std::string bytes_;
  std::size_t offset_ = 0;
};

template <class T>
bool is_ready(const std::future<T>& future, std::chrono::milliseconds patience = {}) {
  return future.wait_for(patience) == std::future_status::ready;
}

}  // namespace

// Each future then waits for its thread.
Prefetcher::~Prefetcher() { is_ending_ = true; }

void Prefetcher::announce(std::span<const Resources::Request> requests) {
  const auto queue = std::make_shared<Queue>();
  for (const Resources::Request& request : requests) {
    Address& address = addresses_[request.uri];
    if (address.is_started) continue;
    address.queue = queue;
    queue->push_back(request);
  }
}

// Null if the answer is too large to hold, and so is better streamed.
std::unique_ptr<Input> Prefetcher::fetch(const std::string& uri, const std::string& accept) const {
  constexpr std::size_t largest_held = std::size_t{32} << 20U;
  constexpr std::size_t chunk = std::size_t{64} << 10U;
  HttpClient client(policy_, options_, [this] {
    if (is_ending_) throw FatalError(Error("", "the run has ended"));
  });
  const std::unique_ptr<Input> input = client.get(uri, accept);
  for (std::string bytes; bytes.size() < largest_held;) {
    const std::size_t size = bytes.size();
    bytes.resize(size + chunk);
    bytes.resize(size + input->read(std::span(bytes).subspan(size)));
    if (bytes.size() < size + chunk)
      return std::make_unique<HeldAnswer>(std::move(bytes), input->origin());
  }
  return nullptr;
}

void Prefetcher::start_next(Queue& queue) {
  constexpr std::size_t most_held = 32;
  auto running = static_cast<std::size_t>(
      std::count_if(fetches_.begin(), fetches_.end(),
                    [](const auto& entry) { return !is_ready(entry.second.answer); }));
  for (; !queue.empty() && running + 1 < most_requests && fetches_.size() < most_held;
       queue.pop_front()) {
    const auto& [uri, accept] = queue.front();
    if (std::exchange(addresses_[uri].is_started, true)) continue;
    fetches_[uri] = {accept, std::async(std::launch::async, &Prefetcher::fetch, this, uri, accept)};
    ++running;
  }
}

std::unique_ptr<Input> Prefetcher::take(const std::string& uri, std::string_view accept) {
  constexpr std::chrono::milliseconds patience(50);
  Address& address = addresses_[uri];
  address.is_started = true;
  if (address.queue) start_next(*address.queue);
  const auto found = fetches_.find(uri);
  if (found == fetches_.end() || found->second.accept != accept) return nullptr;
  while (!is_ready(found->second.answer, patience)) {
    if (check_interrupt_) check_interrupt_();
  }
  return fetches_.extract(found).mapped().answer.get();
}

}  // namespace xsparql::io
