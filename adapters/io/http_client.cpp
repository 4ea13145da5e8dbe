#include "adapters/io/http_client.hpp"

#include <algorithm>
#include <thread>

#include "adapters/io/addresses.hpp"
#include "adapters/io/compression.hpp"
#include "adapters/io/http_transfer.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/utf8.hpp"

namespace xsparql::io {
namespace {

using std::chrono::milliseconds;

enum HttpStatus : std::uint16_t {
  unanswered = 0,
  partial_content = 206,
  moved_permanently = 301,
  found_elsewhere = 302,
  see_other = 303,
  temporary_redirect = 307,
  permanent_redirect = 308,
  unauthorized = 401,
  too_many_requests = 429,
  bad_gateway = 502,
  service_unavailable = 503,
  gateway_timeout = 504,
};

bool is_redirect(int status) {
  return status == moved_permanently || status == found_elsewhere || status == see_other ||
         status == temporary_redirect || status == permanent_redirect;
}

bool is_secure(std::string_view url) {
  return equal_ignoring_ascii_case(url.substr(0, 6), "https:");
}

// A POST is sent again only if the server has said that it did nothing.
bool may_retry(const HttpTransfer& transfer, const HttpMessage& message) {
  const int status = transfer.status();
  if (status == too_many_requests || status == service_unavailable) return true;
  if (message.content) return false;
  return status == bad_gateway || status == gateway_timeout ||
         (status == unanswered && transfer.was_dropped());
}

void pause_for(milliseconds time, const HttpConnections& connections) {
  constexpr milliseconds step(100);
  for (; time > milliseconds::zero(); time -= step) {
    connections.check_interrupt();
    std::this_thread::sleep_for(std::min(time, step));
  }
}

std::unique_ptr<HttpTransfer> send_patiently(const HttpConnections& connections,
                                             const HttpMessage& message) {
  const HttpOptions& options = connections.options();
  const auto longest = std::chrono::floor<std::chrono::seconds>(options.longest_retry_wait);
  milliseconds backoff = options.retry_wait;
  for (int retries = 0;; ++retries) {
    auto transfer = std::make_unique<HttpTransfer>(connections, message);
    const std::chrono::seconds asked = transfer->retry_after();
    if (retries >= options.retries || asked > longest || !may_retry(*transfer, message)) {
      return transfer;
    }
    transfer.reset();
    pause_for(asked.count() > 0 ? asked : backoff, connections);
    backoff = std::min(2 * backoff, options.longest_retry_wait);
  }
}

Input::Origin http_origin(std::string_view address, std::string_view content_type) {
  const std::string type = ascii_lower(content_type);
  Input::Origin origin{.name = display_address(address),
                       .uri = without_password(without_fragment(address)),
                       .extension = extension_of(address),
                       .media_type = std::string(trim_space(type.substr(0, type.find(';'))))};
  constexpr std::string_view label = "charset=";
  if (const std::size_t at = type.find(label); at != std::string::npos) {
    origin.charset = type.substr(at + label.size(), type.find(';', at) - at - label.size());
    std::erase_if(origin.charset, [](char c) { return c == '"' || c == ' '; });
  }
  return origin;
}

class HttpInput final : public Input {
 public:
  HttpInput(std::string_view address, std::unique_ptr<HttpTransfer> transfer)
      : Input(http_origin(address, transfer->content_type())), transfer_(std::move(transfer)) {}

 private:
  std::size_t read_some(std::span<char> buffer) override { return transfer_->read(buffer); }

  std::unique_ptr<HttpTransfer> transfer_;
};

// The start of what a server says with a failure, if that is fit for a terminal.
std::string explanation(std::unique_ptr<Input> body) {
  if (body->origin().media_type.find("html") != std::string::npos) return "";
  try {
    body = decompress(std::move(body));
    const std::string text = printable_start(*body);
    return text.empty() ? "" : ": " + text;
  } catch (const FatalError&) {
    throw;
  } catch (const Error&) {
    return "";  // The status is the news.
  }
}

[[noreturn]] void fail_with_status(std::string_view address,
                                   std::unique_ptr<HttpTransfer> transfer) {
  const int status = transfer->status();
  std::string hint;
  if (status == unauthorized) {
    hint = "give credentials in ~/.netrc, or in XSPARQL_HTTP_HOST, _USER and _PASSWORD";
  } else if (status == partial_content) {
    hint = "that is a part of the resource, and all of it was asked for";
  } else if (const auto wait = transfer->retry_after().count(); wait > 0) {
    hint = fmt::format("it asks to be called again in {} s", wait);
  }
  throw HttpError(
      Error("", "cannot read {}: the server answered {}{}", display_address(address), status,
            explanation(std::make_unique<HttpInput>(address, std::move(transfer))))
          .hint(std::move(hint)),
      status);
}

}  // namespace

std::string printable_start(Input& answer) {
  constexpr std::size_t longest = 300;
  const std::string_view start = answer.peek(longest);
  std::string text = collapse_space(start.substr(0, utf8::first_invalid(start)));
  std::erase_if(text, [](unsigned char c) { return c < ' '; });
  return text;
}

HttpClient::HttpClient(const AccessPolicy& policy, HttpOptions options,
                       InterruptCheck check_interrupt)
    : policy_(policy), options_(std::move(options)), check_interrupt_(std::move(check_interrupt)) {}

HttpClient::~HttpClient() = default;

std::unique_ptr<Input> HttpClient::get(std::string_view url, std::string_view accept) {
  return fetch(std::string(url), {.accept = std::string(accept)});
}

std::unique_ptr<Input> HttpClient::post(std::string_view url, std::string_view media_type,
                                        std::string_view body, std::string_view accept) {
  return fetch(std::string(url),
               {.accept = std::string(accept),
                .content = HttpMessage::Content{std::string(media_type), std::string(body)}});
}

HttpConnections& HttpClient::connections() {
  if (!connections_) connections_ = std::make_unique<HttpConnections>(options_, check_interrupt_);
  return *connections_;
}

std::string HttpClient::real_url(std::string_view address) const {
  policy_.check_request(address);
  std::optional<AccessPolicy::Target> target = policy_.route(address);
  if (target && !target->url.empty()) return std::move(target->url);
  throw Error("", "cannot send a request to {}: {}", display_address(address),
              is_http(address) ? "--resolve maps it to a file" : "it is no http or https address");
}

// Redirects are followed here and not by libcurl, so that each hop has its own credentials.
std::unique_ptr<Input> HttpClient::fetch(std::string address, HttpMessage message) {
  const std::string first_name = display_address(address);
  for (int hops = 0; hops <= options_.redirects; ++hops) {
    const bool was_secure = is_secure(message.url);
    message.url = real_url(address);
    message.name = display_address(address);
    if (was_secure && !is_secure(message.url)) message.may_authenticate = false;

    std::unique_ptr<HttpTransfer> transfer = send_patiently(connections(), message);
    const int status = transfer->status();
    if (status / 100 <= 1) transfer->check();
    if (status / 100 == 2 && status != partial_content) {
      return decompress(std::make_unique<HttpInput>(address, std::move(transfer)));
    }
    std::string location = is_redirect(status) ? transfer->finish_redirect() : "";
    if (location.empty()) fail_with_status(address, std::move(transfer));
    if (!is_http(location)) {
      throw Error("", "cannot read {}: it redirects to {}, which is no http or https address",
                  message.name, display_address(location));
    }
    address = std::move(location);
    if (status == see_other) message.content.reset();
  }
  throw Error("", "cannot read {}: it redirects more than {} times", first_name,
              options_.redirects);
}

}  // namespace xsparql::io
