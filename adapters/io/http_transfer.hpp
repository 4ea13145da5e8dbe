#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "adapters/io/http_client.hpp"

// One exchange with one server: all that touches libcurl.
namespace xsparql::io {

struct HttpMessage {
  struct Content {
    std::string media_type;
    std::string bytes;
  };

  std::string url;
  std::string name;  // For error messages.
  std::string accept;
  std::optional<Content> content;  // Makes it a POST.
  bool may_authenticate = true;
};

// What transfers share, so that a connection serves more than one.
class HttpConnections {
 public:
  HttpConnections(const HttpOptions& options, InterruptCheck check_interrupt);

  const HttpOptions& options() const { return options_; }
  void* handle() const { return share_.get(); }
  void check_interrupt() const {
    if (check_interrupt_) check_interrupt_();
  }

 private:
  const HttpOptions& options_;
  InterruptCheck check_interrupt_;
  std::shared_ptr<void> share_;
};

class HttpTransfer {
 public:
  // Sends the message, and waits until the body begins or the transfer ends.
  HttpTransfer(const HttpConnections& connections, const HttpMessage& message);
  ~HttpTransfer();

  // Zero if the server has not answered.
  int status() const;
  // Whether the server hung up, as opposed to never being reached.
  bool was_dropped() const;
  // Throws if the transfer has ended badly.
  void check() const;

  // Each is empty or zero if the answer has no such header.
  std::string content_type() const;
  std::chrono::seconds retry_after() const;

  // Skips the body, and returns the absolute address that the answer points to, or "".
  std::string finish_redirect();
  // As Input::read_some.
  std::size_t read(std::span<char> buffer);

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace xsparql::io
