#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <string>

// All that the server knows of its HTTP library. The other side is a module, so nothing here may
// need a symbol of the program's, and no exception may cross.
namespace xsparql::server {

constexpr std::size_t largest_body = std::size_t{16} << 20U;

struct Request {
  std::string method;
  std::string path;
  std::string query;  // What follows the `?`, as it was sent.
  // Names are in lower case. The values of one name are joined by commas.
  std::map<std::string, std::string, std::less<>> headers;
  std::string body;
  // Whether the client can tell a response that breaks off from a whole one. HTTP/1.0 cannot.
  bool takes_chunks = true;
  // Whether the client has hung up. It may be called for as long as the response lives.
  std::function<bool()> is_abandoned;
};

struct Piece {
  enum class Next : std::uint8_t { more, end, broken };

  std::string bytes;
  Next next = Next::end;
};

struct Response {
  int status = 200;
  std::string media_type;
  std::string body;
  std::map<std::string, std::string> headers;
  // If set, the body goes on in chunks. After a broken piece the last chunk is withheld.
  std::function<Piece()> rest;
};

using Handler = std::function<Response(const Request&)>;

class Listener {
 public:
  virtual ~Listener() = default;

  // On 127.0.0.1. Gives the port, or else -1 and sets errno.
  virtual int bind(std::uint16_t port) = 0;
  // Calls the handler on many threads at once. Returns once stopped, when all have finished.
  virtual void listen(const Handler& handler) = 0;
  // From any thread. It does nothing before listen() has begun.
  virtual void stop() = 0;
};

// The module's one symbol. The caller owns the listener.
extern "C" [[gnu::visibility("default")]] Listener* xsparql_new_listener();

}  // namespace xsparql::server
