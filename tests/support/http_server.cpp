#include "tests/support/http_server.hpp"

#include <fmt/core.h>
#include <httplib.h>
#include <openssl/pem.h>
#include <openssl/x509v3.h>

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

// Returns the server, and puts its self-signed certificate into `pem`.
std::unique_ptr<httplib::Server> make_tls_server(std::string& pem) {
  constexpr long day = 86400;
  const std::shared_ptr<EVP_PKEY> key(EVP_EC_gen("P-256"), EVP_PKEY_free);
  const std::shared_ptr<X509> owner(X509_new(), X509_free);
  X509* certificate = owner.get();
  X509_set_version(certificate, X509_VERSION_3);
  ASN1_INTEGER_set(X509_get_serialNumber(certificate), 1);
  X509_gmtime_adj(X509_getm_notBefore(certificate), -day);
  X509_gmtime_adj(X509_getm_notAfter(certificate), day);
  X509_set_pubkey(certificate, key.get());
  X509_NAME* name = X509_get_subject_name(certificate);
  X509_NAME_add_entry_by_txt(name, "CN", MBSTRING_ASC,
                             reinterpret_cast<const unsigned char*>("test"), -1, -1, 0);
  X509_set_issuer_name(certificate, name);
  for (const auto& [id, value] : {std::pair(NID_subject_alt_name, "IP:127.0.0.1"),
                                  std::pair(NID_basic_constraints, "CA:TRUE")}) {
    X509_EXTENSION* extension = X509V3_EXT_conf_nid(nullptr, nullptr, id, value);
    X509_add_ext(certificate, extension, -1);
    X509_EXTENSION_free(extension);
  }
  X509_sign(certificate, key.get(), EVP_sha256());

  const std::shared_ptr<BIO> text(BIO_new(BIO_s_mem()), BIO_free);
  PEM_write_bio_X509(text.get(), certificate);
  pem.resize(BIO_ctrl_pending(text.get()));
  BIO_read(text.get(), pem.data(), static_cast<int>(pem.size()));
  return std::make_unique<httplib::SSLServer>(certificate, key.get());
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
  std::unique_ptr<httplib::Server> server;
  std::string certificate;
  int port = 0;
  std::thread listener;
  std::mutex mutex;
  std::vector<HttpRequest> requests;
};

HttpServer::HttpServer(Handler handler, Security security) : state_(std::make_unique<State>()) {
  state_->server = security == Security::tls ? make_tls_server(state_->certificate)
                                             : std::make_unique<httplib::Server>();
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
  httplib::Server& server = *state_->server;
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
  state_->server->stop();
  state_->listener.join();
}

int HttpServer::port() const { return state_->port; }

const std::string& HttpServer::certificate() const { return state_->certificate; }

std::string HttpServer::url(std::string_view path) const {
  return fmt::format("http{}://{}:{}{}", certificate().empty() ? "" : "s", loopback_address, port(),
                     path);
}

std::vector<HttpRequest> HttpServer::requests() const {
  const std::scoped_lock lock(state_->mutex);
  return state_->requests;
}

}  // namespace xsparql::testing
