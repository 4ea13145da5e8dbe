#pragma once

#include <atomic>
#include <deque>
#include <future>
#include <map>

#include "adapters/io/http_client.hpp"

namespace xsparql::io {

// Fetches announced HTTP addresses in the background, a few ahead of their use.
class Prefetcher {
 public:
  // With the one that the run itself is waiting for.
  static constexpr std::size_t most_requests = 8;

  Prefetcher(const AccessPolicy& policy, HttpOptions options, InterruptCheck check_interrupt)
      : policy_(policy),
        options_(std::move(options)),
        check_interrupt_(std::move(check_interrupt)) {}
  Prefetcher(const Prefetcher&) = delete;
  Prefetcher& operator=(const Prefetcher&) = delete;
  ~Prefetcher();

  void announce(std::span<const Resources::Request> requests);
  // Starts on those announced with this address. Gives its answer, or throws its error, if it has
  // been fetched here; else null.
  std::unique_ptr<Input> take(const std::string& uri, std::string_view accept);

 private:
  using Queue = std::deque<Resources::Request>;
  struct Address {
    std::shared_ptr<Queue> queue;
    bool is_started = false;
  };
  struct Fetch {
    std::string accept;
    std::future<std::unique_ptr<Input>> answer;
  };

  void start_next(Queue& queue);
  std::unique_ptr<Input> fetch(const std::string& uri, const std::string& accept) const;

  const AccessPolicy& policy_;
  HttpOptions options_;
  InterruptCheck check_interrupt_;
  std::map<std::string, Address> addresses_;
  std::atomic<bool> is_ending_{false};
  std::map<std::string, Fetch> fetches_;
};

}  // namespace xsparql::io
