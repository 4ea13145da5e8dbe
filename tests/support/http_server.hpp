#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace xsparql::testing {

using HttpFields = std::vector<std::pair<std::string, std::string>>;

struct HttpRequest {
  std::string method;
  std::string path;  // Decoded, and without the query.
  HttpFields headers;
  HttpFields parameters;  // Decoded, from the query and from a form in the body.
  std::string body;

  // Each is empty if there is none.
  std::string header(std::string_view name) const;
  std::string parameter(std::string_view name) const;
};

struct HttpResponse {
  int status = 200;
  std::string body;
  std::string media_type = "text/plain";
  HttpFields headers;
  // Promises the whole body, but closes the connection after this many bytes.
  std::optional<std::size_t> break_after;
};

// Answers GET and POST on a free port of 127.0.0.1, for as long as it lives.
class HttpServer {
 public:
  // Runs on the server's threads, where Catch2's assertions are not safe: check requests() instead.
  using Handler = std::function<HttpResponse(const HttpRequest&)>;

  // With TLS it makes a certificate of its own, for 127.0.0.1.
  enum class Security : std::uint8_t { none, tls };

  explicit HttpServer(Handler handler, Security security = Security::none);
  HttpServer(const HttpServer&) = delete;
  HttpServer& operator=(const HttpServer&) = delete;
  ~HttpServer();

  int port() const;
  // In PEM. Empty without TLS.
  const std::string& certificate() const;
  // The path starts with a slash.
  std::string url(std::string_view path = "/") const;
  // All that have come so far.
  std::vector<HttpRequest> requests() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace xsparql::testing
