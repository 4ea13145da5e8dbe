#include "routes.hpp"

#include "endpoint.hpp"
#include "messages.hpp"
#include "workbench.hpp"

namespace xsparql::server {
namespace {

// With any port, so that a tunnel works.
bool is_loopback(std::string_view host) {
  const std::size_t port = host.find_last_not_of("0123456789");
  if (port != std::string_view::npos && host[port] == ':') host = host.substr(0, port);
  return host == "127.0.0.1" || host == "localhost" || host == "[::1]";
}

// Any site that the user visits can make the browser call loopback, under a name of its own or not.
void refuse_other_sites(const Request& request) {
  const std::string host = lower_case(header(request, "host"));
  if (!is_loopback(host)) {
    throw Refusal(Status::forbidden, "the Host header does not name this machine",
                  "use 127.0.0.1 or localhost");
  }
  const bool is_other_origin = request.headers.contains("origin") &&
                               lower_case(header(request, "origin")) != "http://" + host;
  // An image or a link is fetched with no Origin. A link to the page itself does no harm.
  const std::string_view site = header(request, "sec-fetch-site");
  const bool is_other_site = (site == "cross-site" || site == "same-site") && request.path != "/";
  if (is_other_origin || is_other_site)
    throw Refusal(Status::forbidden, "the request comes from a page of another origin");
}

Response route(const Request& request, const Settings& settings) {
  constexpr std::string_view private_prefix = "/workbench/";
  const std::string& path = request.path;
  const bool is_post = request.method == "POST";
  if (!is_post && request.method != "GET" && request.method != "HEAD")
    throw Refusal(Status::method_not_allowed, "the server takes only GET and POST");

  if (path == "/sparql" || path == "/sparql/") return answer_query(request, settings);
  if (path == "/" && !is_post && request.query.empty()) return page_file("index.html");
  if (path.starts_with(private_prefix)) {
    const std::string name = path.substr(private_prefix.size());
    if (!is_post) return name == "overview" ? describe_server(settings) : page_file(name);
    if (name == "check") return perform(Action::check, request, settings);
    if (name == "explain") return perform(Action::explain, request, settings);
    if (name == "run") return perform(Action::run, request, settings);
  }
  throw Refusal(Status::not_found, "there is nothing at this address",
                "the endpoint is /sparql, and the workbench is /");
}

}  // namespace

Response respond(const Request& request, const Settings& settings) {
  Response response;
  try {
    refuse_other_sites(request);
    response = route(request, settings);
  } catch (const std::exception&) {
    response = response_to_exception();
  }
  // Whatever a result holds, a browser shows it as text. The page has a policy of its own.
  response.headers.insert({{"Content-Security-Policy", "default-src 'none'; sandbox"},
                           {"X-Content-Type-Options", "nosniff"},
                           {"Cross-Origin-Resource-Policy", "same-origin"},
                           {"Cache-Control", "no-store"}});
  return response;
}

}  // namespace xsparql::server
