#include "tests/support/http_server.hpp"

#include <fmt/core.h>
#include <httplib.h>

#include <mutex>
#include <stdexcept>
#include <thread>

#include "runtime/model/characters.hpp"

namespace xsparql::testing {
namespace {

constexpr const char* loopback_address = "127.0.0.1";

void fill_response(const HttpResponse& answer, httplib::Response& response) {
  response.status = answer.status;
  for (const auto& [name, value] : answer.headers) response.set_header(name, value);
  if (!answer.break_after) {
    response.set_content(answer.body, answer.media_type);
    return;
  }
  response.set_content_provider(answer.body.size(), answer.media_type,
                                [part = answer.body.substr(0, *answer.break_after)](
                                    std::size_t, std::size_t, httplib::DataSink& sink) {
                                  sink.write(part.data(), part.size());
                                  return false;
                                });
}

}  // namespace

std::string HttpRequest::header(std::string_view name) const {
  for (const auto& [key, value] : headers) {
    if (equal_ignoring_ascii_case(key, name)) return value;
  }
  return "";
}

std::string HttpRequest::parameter(std::string_view name) const {
  for (const auto& [key, value] : parameters) {
    if (key == name) return value;
  }
  return "";
}

struct HttpServer::State {
  httplib::Server server;
  int port = 0;
  std::thread listener;
  std::mutex mutex;
  std::vector<HttpRequest> requests;
};

HttpServer::HttpServer(Handler handler) : state_(std::make_unique<State>()) {
  const auto serve = [this, handler = std::move(handler)](const httplib::Request& raw,
                                                          httplib::Response& response) {
    const HttpRequest request{.method = raw.method,
                              .path = raw.path,
                              .headers = {raw.headers.begin(), raw.headers.end()},
                              .parameters = {raw.params.begin(), raw.params.end()},
                              .body = raw.body};
    {
      const std::scoped_lock lock(state_->mutex);
      state_->requests.push_back(request);
    }
    fill_response(handler(request), response);
  };
  httplib::Server& server = state_->server;
  server.Get(".*", serve).Post(".*", serve);
  // An idle connection would hold up the destructor.
  server.set_keep_alive_max_count(1);
  // By default the port may be shared with other processes.
  server.set_socket_options([](socket_t) {});
  state_->port = server.bind_to_any_port(loopback_address);
  if (state_->port < 0) throw std::runtime_error("cannot listen on the loopback address");
  state_->listener = std::thread([&server] { server.listen_after_bind(); });
  // Until then, stop() would do nothing.
  while (!server.is_running()) std::this_thread::sleep_for(std::chrono::milliseconds(1));
}

HttpServer::~HttpServer() {
  state_->server.stop();
  state_->listener.join();
}

int HttpServer::port() const { return state_->port; }

std::string HttpServer::url(std::string_view path) const {
  return fmt::format("http://{}:{}{}", loopback_address, port(), path);
}

std::vector<HttpRequest> HttpServer::requests() const {
  const std::scoped_lock lock(state_->mutex);
  return state_->requests;
}

}  // namespace xsparql::testing
