#pragma once

#include <atomic>
#include <cstddef>
#include <thread>

namespace xsparql::testing {

// Passes connections from a free port of 127.0.0.1 on to another port there, one at a time, and
// hangs up on each once the server has sent it so many bytes.
class TcpRelay {
 public:
  TcpRelay(int server_port, std::size_t bytes_before_cut);
  TcpRelay(const TcpRelay&) = delete;
  TcpRelay& operator=(const TcpRelay&) = delete;
  ~TcpRelay();

  int port() const { return port_; }

 private:
  void relay(int client, int server, std::size_t budget) const;

  int listener_;
  int port_ = 0;
  std::atomic<bool> is_ending_{false};
  std::thread thread_;
};

}  // namespace xsparql::testing
