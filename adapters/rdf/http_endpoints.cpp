#include "adapters/rdf/http_endpoints.hpp"

#include "adapters/io/addresses.hpp"
#include "adapters/rdf/byte_set.hpp"
#include "adapters/rdf/result_reader.hpp"
#include "runtime/model/uri.hpp"

namespace xsparql::rdf {
namespace {

constexpr std::string_view accepted_results =
    "application/sparql-results+json, application/sparql-results+xml;q=0.9";
constexpr int uri_too_long = 414;

bool is_unreserved(unsigned char byte) {
  constexpr ByteSet unreserved = with_alphanumerics("-._~");
  return unreserved.has(static_cast<char>(byte));
}

// An address in two parts: all that is not the query, and the parameter that the query goes in.
struct ServiceAddress {
  std::string_view service;
  std::string_view parameter = "query=";

  explicit ServiceAddress(std::string_view address) : service(io::without_fragment(address)) {
    const std::size_t last = service.find_last_of("?&");
    if (last == std::string_view::npos) return;
    if (service.ends_with("query=")) parameter = service.substr(last + 1);
    if (service.ends_with("query=") || last + 1 == service.size())
      service = service.substr(0, last);
  }
};

}  // namespace

std::unique_ptr<Input> HttpEndpoints::send(std::string_view address, std::string_view query) {
  const auto [service, parameter] = ServiceAddress(address);
  const std::string form = std::string(parameter) + percent_encode(query, is_unreserved);
  if (service.size() + 1 + form.size() <= longest_address) {
    const char separator = service.find('?') == std::string_view::npos ? '?' : '&';
    try {
      return client_.get(std::string(service) + separator + form, accepted_results);
    } catch (const io::HttpError& error) {
      if (error.status() != uri_too_long) throw;
    }
  }
  return client_.post(service, "application/x-www-form-urlencoded", form, accepted_results);
}

SolutionTable HttpEndpoints::select(const std::string& address, const std::string& query,
                                    Context& context) {
  const std::unique_ptr<Input> answer = send(address, query);
  std::string start = io::printable_start(*answer);
  if (start.empty()) start = "an empty answer";
  const auto not_solutions = [&] {
    return Error("", "{} did not answer with solutions, but with: {}", io::display_address(address),
                 start)
        .hint("check that this is the address of a SPARQL endpoint, and not of its web page");
  };
  const std::optional<ResultFormat> format = recognize_result_format(*answer);
  if (!format) throw not_solutions();
  try {
    QueryResult result = read_result(*answer, *format, context);
    if (!result.boolean) return std::move(result.solutions);
  } catch (const FatalError&) {
    throw;
  } catch (Error& error) {
    if (!error.hint_text().empty()) throw;
    throw std::move(error).hint("the answer starts: " + start);
  }
  throw not_solutions();
}

}  // namespace xsparql::rdf
