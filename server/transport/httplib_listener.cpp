#include <httplib.h>
#include <poll.h>

#include <optional>

#include "listener.hpp"

namespace xsparql::server {
namespace {

constexpr std::size_t connections_at_once = 32;
constexpr std::chrono::seconds patience{30};

int port_of(int socket, decltype(::getpeername)* get_address) {
  sockaddr_in address{};
  socklen_t size = sizeof address;
  const bool is_known = get_address(socket, reinterpret_cast<sockaddr*>(&address), &size) == 0;
  return is_known && address.sin_family == AF_INET ? ntohs(address.sin_port) : -1;
}

// The library keeps a request's socket to itself, so it is found by its ports.
class HangUpWatch {
 public:
  HangUpWatch(int client_port, int server_port)
      : client_port_(client_port), server_port_(server_port) {}

  bool operator()() {
    for (int socket = 0; socket < FD_SETSIZE && !socket_; ++socket) {
      if (port_of(socket, ::getpeername) == client_port_ &&
          port_of(socket, ::getsockname) == server_port_)
        socket_ = socket;
    }
    // A connection that was reset has no peer.
    if (!socket_) return true;
    pollfd watched{.fd = *socket_, .events = POLLRDHUP};
    return ::poll(&watched, 1, 0) > 0;
  }

 private:
  int client_port_;
  int server_port_;
  std::optional<int> socket_;
};

void send(Response response, httplib::Response& out) {
  out.status = response.status;
  for (const auto& [name, value] : response.headers) out.set_header(name, value);
  if (!response.rest) {
    out.set_header("Content-Type", response.media_type);
    out.body = std::move(response.body);
    return;
  }
  const auto provide = [start = std::move(response.body), rest = std::move(response.rest)](
                           std::size_t /*offset*/, httplib::DataSink& sink) mutable {
    for (Piece piece{std::move(start), Piece::Next::more};; piece = rest()) {
      // An empty chunk would be the last one.
      if (!piece.bytes.empty() && !sink.write(piece.bytes.data(), piece.bytes.size())) return false;
      if (piece.next == Piece::Next::end) sink.done();
      if (piece.next != Piece::Next::more) return piece.next == Piece::Next::end;
    }
  };
  out.set_chunked_content_provider(response.media_type, provide);
}

// For the refusals that the library makes itself.
void explain_status(const httplib::Request& /*request*/, httplib::Response& response) {
  if (response.has_header("Content-Type")) return;
  const char* reason = response.status == 413 ? "the body is larger than 16 MiB"
                       : response.status == 414
                           ? "the address is too long; send the query by POST"
                           : "the request is malformed; write ? in a query as %3F";
  response.set_content(std::string("xsparql: error: ") + reason + '\n', "text/plain");
}

bool has_plain_body(const httplib::Request& request) {
  return request.method == "POST" && !request.is_multipart_form_data() &&
         (request.has_header("Content-Length") || request.has_header("Transfer-Encoding"));
}

class HttplibListener final : public Listener {
 public:
  HttplibListener() {
    server_.new_task_queue = [] { return new httplib::ThreadPool(connections_at_once); };
    // One request to a connection. Otherwise the unread body of a refused one would be the next.
    server_.set_keep_alive_max_count(1);
    server_.set_keep_alive_timeout(2);
    server_.set_write_timeout(patience);
    server_.set_payload_max_length(largest_body);
    server_.set_tcp_nodelay(true);
    server_.set_error_handler(httplib::Server::Handler(explain_status));
    // The library's own options would let two servers share a port.
    server_.set_socket_options([this](int socket) {
      const int on = 1;
      ::setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
      socket_ = socket;
    });
  }

  int bind(std::uint16_t port) override {
    const std::string loopback = "127.0.0.1";
    port_ = port == 0 ? server_.bind_to_any_port(loopback)
                      : (server_.bind_to_port(loopback, port) ? port : -1);
    // The library lets only five connections wait.
    if (port_ >= 0) ::listen(socket_, SOMAXCONN);
    return port_;
  }

  void listen(const Handler& handler) override {
    using Handled = httplib::Server::HandlerResponse;
    server_.set_pre_routing_handler([&](const httplib::Request& request, httplib::Response& out) {
      // Nothing else stops the library from compressing, which on loopback only costs time, or
      // from cutting ranges out of results that differ from run to run.
      auto& altered = const_cast<httplib::Request&>(request);
      altered.headers.erase("Accept-Encoding");
      altered.ranges.clear();
      if (has_plain_body(request)) return Handled::Unhandled;
      send(handler(translate(request)), out);
      return Handled::Handled;
    });
    // Left to read a form, the library would refuse one of more than 8 KiB.
    server_.Post(".*", [&](const httplib::Request& posted, httplib::Response& out,
                           const httplib::ContentReader& read) {
      Request request = translate(posted);
      const bool is_whole = read([&](const char* bytes, std::size_t size) {
        return request.body.append(bytes, size).size() <= largest_body;
      });
      if (is_whole) return send(handler(request), out);
      out.status = out.status == 413 || request.body.size() > largest_body ? 413 : 400;
    });
    server_.listen_after_bind();
  }

  void stop() override {
    if (server_.is_running() && !is_stopped_.exchange(true)) server_.stop();
  }

 private:
  Request translate(const httplib::Request& given) const {
    const std::size_t mark = given.target.find('?');
    Request request{.method = given.method,
                    .path = given.path,
                    .query = mark == std::string::npos ? "" : given.target.substr(mark + 1),
                    .takes_chunks = given.version != "HTTP/1.0",
                    .is_abandoned = HangUpWatch(given.remote_port, port_)};
    for (const auto& [given_name, value] : given.headers) {
      std::string name = given_name;
      for (char& c : name) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
      const auto [header, is_new] = request.headers.try_emplace(std::move(name), value);
      if (!is_new) header->second += ',' + value;
    }
    return request;
  }

  httplib::Server server_;
  int socket_ = -1;
  int port_ = -1;
  std::atomic<bool> is_stopped_{false};
};

}  // namespace

Listener* xsparql_new_listener() { return new HttplibListener(); }

}  // namespace xsparql::server
