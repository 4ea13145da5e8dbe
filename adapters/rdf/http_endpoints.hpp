#pragma once

#include "adapters/io/http_client.hpp"
#include "runtime/sources/endpoints.hpp"

namespace xsparql::rdf {

// The query operation of the SPARQL protocol. Redirects, retries, time-outs, credentials, address
// maps and the sandbox are the client's.
class HttpEndpoints final : public Endpoints {
 public:
  // A query goes by POST if its GET address would be longer: some servers and proxies refuse that.
  static constexpr std::size_t longest_address = 2000;

  // The client must outlive it.
  explicit HttpEndpoints(io::HttpClient& client) : client_(client) {}

  SolutionTable select(const std::string& address, const std::string& query,
                       Context& context) override;

 private:
  std::unique_ptr<Input> send(std::string_view address, std::string_view query);

  io::HttpClient& client_;
};

}  // namespace xsparql::rdf
