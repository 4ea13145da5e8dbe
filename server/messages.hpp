#pragma once

#include <string_view>
#include <vector>

#include "transport/listener.hpp"
#include "xsparql/xsparql.hpp"

// Reading requests, and wording refusals.
namespace xsparql::server {

enum class Status : std::uint16_t {
  bad_request = 400,
  forbidden = 403,
  not_found = 404,
  method_not_allowed = 405,
  not_acceptable = 406,
  unsupported_media_type = 415,
  server_error = 500,
  unavailable = 503,
};

// A report in the command line's form.
Failure failure(const std::string& message, const std::string& hint = "");

// Thrown to answer a request with an error.
class Refusal : public Failure {
 public:
  Refusal(Status status, const Failure& cause) : Failure(cause), status_(status) {}
  Refusal(Status status, const std::string& message, const std::string& hint = "")
      : Refusal(status, failure(message, hint)) {}

  Response response() const;

 private:
  Status status_;
};

// The answer to the exception that is being handled.
Response response_to_exception();

// Empty if there is none.
std::string_view header(const Request& request, std::string_view name);
std::string lower_case(std::string_view text);
// The parts are trimmed, and empty ones are left out.
std::vector<std::string_view> split(std::string_view text, char separator);

// The fields of a query string or a posted form.
class Form {
 public:
  void add_encoded(std::string_view text);
  void add(std::string name, std::string value);

  std::vector<std::string> all(std::string_view name) const;
  // Throws a Refusal unless there is exactly one.
  const std::string& only(std::string_view name) const;

 private:
  std::multimap<std::string, std::string, std::less<>> fields_;
};

// A Content-Type, or one range of an Accept header. All of it is in lower case.
struct MediaType {
  explicit MediaType(std::string_view text);

  std::string name;
  std::string charset;
  double quality = 1;
};

// How much an Accept header wants a media type, from 0 to 1. The most specific range decides.
double quality_of(std::string_view media_type, std::string_view accept);

}  // namespace xsparql::server
