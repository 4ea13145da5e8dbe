#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "adapters/io/access_policy.hpp"
#include "adapters/io/http_options.hpp"
#include "runtime/model/error.hpp"
#include "runtime/sources/resources.hpp"

namespace xsparql::io {

// Called several times a second during a wait, which it may end by throwing.
using InterruptCheck = std::function<void()>;

// A server has answered, but not with success. It has no code.
class HttpError : public Error {
 public:
  HttpError(Error error, int status) : Error(std::move(error)), status_(status) {}
  int status() const { return status_; }

 private:
  int status_;
};

// The first words of an answer, in a form that is safe to show on a terminal. It consumes nothing.
std::string printable_start(Input& answer);

class HttpConnections;
struct HttpMessage;

// Makes requests, follows redirects, and tries again where that may help. An answer streams in as
// it is read, already decompressed, and must not outlive the client. For one thread at a time.
class HttpClient {
 public:
  // The policy must outlive the client.
  HttpClient(const AccessPolicy& policy, HttpOptions options, InterruptCheck check_interrupt = {});
  HttpClient(const HttpClient&) = delete;
  HttpClient& operator=(const HttpClient&) = delete;
  ~HttpClient();

  // An empty `accept` accepts anything.
  std::unique_ptr<Input> get(std::string_view url, std::string_view accept);
  std::unique_ptr<Input> post(std::string_view url, std::string_view media_type,
                              std::string_view body, std::string_view accept);

 private:
  std::unique_ptr<Input> fetch(std::string address, HttpMessage message);
  std::string real_url(std::string_view address) const;
  HttpConnections& connections();

  const AccessPolicy& policy_;
  HttpOptions options_;
  InterruptCheck check_interrupt_;
  std::unique_ptr<HttpConnections> connections_;  // Null until the first request.
};

}  // namespace xsparql::io
