#include "tests/support/tcp_relay.hpp"

#include <netinet/in.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <stdexcept>

namespace xsparql::testing {
namespace {

int stream_socket() { return socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0); }

sockaddr_in loopback_port(int port) {
  return {.sin_family = AF_INET,
          .sin_port = htons(static_cast<std::uint16_t>(port)),
          .sin_addr = {htonl(INADDR_LOOPBACK)}};
}

// Returns how many bytes, which is none at the end.
std::size_t pass_bytes(int from, int to, std::size_t most) {
  std::array<char, 16384> bytes{};
  const ssize_t count = read(from, bytes.data(), std::min(most, bytes.size()));
  if (count <= 0) return 0;
  const auto size = static_cast<std::size_t>(count);
  return send(to, bytes.data(), size, MSG_NOSIGNAL) == count ? size : 0;
}

}  // namespace

TcpRelay::TcpRelay(int server_port, std::size_t bytes_before_cut) : listener_(stream_socket()) {
  sockaddr_in own = loopback_port(0);
  socklen_t size = sizeof own;
  auto* address = reinterpret_cast<sockaddr*>(&own);
  if (bind(listener_, address, size) != 0 || listen(listener_, SOMAXCONN) != 0 ||
      getsockname(listener_, address, &size) != 0) {
    throw std::runtime_error("cannot listen on the loopback address");
  }
  port_ = ntohs(own.sin_port);
  thread_ = std::thread([this, target = loopback_port(server_port), bytes_before_cut] {
    for (int client = 0; (client = accept4(listener_, nullptr, nullptr, SOCK_CLOEXEC)) >= 0;) {
      const int server = stream_socket();
      if (connect(server, reinterpret_cast<const sockaddr*>(&target), sizeof target) == 0) {
        relay(client, server, bytes_before_cut);
      }
      close(server);
      close(client);
    }
  });
}

TcpRelay::~TcpRelay() {
  is_ending_ = true;
  shutdown(listener_, SHUT_RDWR);
  thread_.join();
  close(listener_);
}

void TcpRelay::relay(int client, int server, std::size_t budget) const {
  constexpr int poll_milliseconds = 20;
  std::array<pollfd, 2> ends{{{.fd = client, .events = POLLIN}, {.fd = server, .events = POLLIN}}};
  while (budget > 0 && !is_ending_) {
    if (poll(ends.data(), ends.size(), poll_milliseconds) <= 0) continue;
    if (ends[0].revents != 0 && pass_bytes(client, server, SIZE_MAX) == 0) return;
    if (ends[1].revents == 0) continue;
    const std::size_t passed = pass_bytes(server, client, budget);
    budget = passed == 0 ? 0 : budget - passed;
  }
}

}  // namespace xsparql::testing
