#include "adapters/io/http_transfer.hpp"

#include <curl/curl.h>

#include <array>
#include <new>

#include "runtime/model/characters.hpp"
#include "runtime/model/uri.hpp"

namespace xsparql::io {

template <auto Release>
struct CurlRelease {
  template <class T>
  void operator()(T* handle) const {
    Release(handle);
  }
};
template <class T, auto Release>
using CurlHandle = std::unique_ptr<T, CurlRelease<Release>>;

template <class T>
static T* allocated(T* handle) {
  if (handle == nullptr) throw std::bad_alloc();
  return handle;
}

// An address as libcurl reads it, so that the host that is checked is the host that is called.
class ParsedUrl {
 public:
  explicit ParsedUrl(const HttpMessage& message) {
    const std::string ascii =
        percent_encode(message.url, [](unsigned char c) { return c > ' ' && c < 0x7F; });
    if (curl_url_set(handle(), CURLUPART_URL, ascii.c_str(), 0) != CURLUE_OK) {
      throw Error("", "cannot read {}: it is not a valid address", message.name);
    }
  }

  CURLU* handle() const { return url_.get(); }
  std::string host() const { return ascii_lower(part(CURLUPART_HOST)); }
  bool has_user() const { return !part(CURLUPART_USER).empty(); }
  bool is_loopback() const {
    const std::string name = host();
    return name == "localhost" || name == "127.0.0.1" || name == "[::1]";
  }
  bool is_served_by(std::string_view server) const {
    std::string wanted = ascii_lower(server);
    if (wanted.ends_with('/')) wanted.pop_back();
    const std::string scheme = part(CURLUPART_SCHEME) + "://";
    if (wanted.starts_with(scheme)) wanted.erase(0, scheme.size());
    return wanted == host() || wanted == host() + ':' + part(CURLUPART_PORT);
  }

 private:
  std::string part(CURLUPart which) const {
    char* text = nullptr;
    curl_url_get(handle(), which, &text, CURLU_DEFAULT_PORT);
    const CurlHandle<char, curl_free> owner(text);
    return text == nullptr ? "" : text;
  }

  CurlHandle<CURLU, curl_url_cleanup> url_{allocated(curl_url())};
};

HttpConnections::HttpConnections(const HttpOptions& options, InterruptCheck check_interrupt)
    : options_(options), check_interrupt_(std::move(check_interrupt)) {
  // Not at start-up: setting up TLS takes longer than most programs run.
  static const CURLcode status = curl_global_init(CURL_GLOBAL_DEFAULT);
  if (status != CURLE_OK) throw Error("", "cannot start libcurl: {}", curl_easy_strerror(status));
  share_.reset(allocated(curl_share_init()), CurlRelease<curl_share_cleanup>());
  for (const auto kind : {CURL_LOCK_DATA_CONNECT, CURL_LOCK_DATA_DNS, CURL_LOCK_DATA_SSL_SESSION}) {
    curl_share_setopt(static_cast<CURLSH*>(handle()), CURLSHOPT_SHARE, kind);
  }
}

class HttpTransfer::State {
 public:
  State(const HttpConnections& connections, const HttpMessage& message)
      : connections_(connections), name_(message.name), url_(message) {
    configure();
    describe(message);
    if (message.may_authenticate && !url_.has_user()) authenticate();
    set(CURLOPT_HTTPHEADER, headers_.get());
    if (curl_multi_add_handle(multi_.get(), easy_.get()) != CURLM_OK) throw std::bad_alloc();
  }
  State(const State&) = delete;
  State& operator=(const State&) = delete;
  ~State() { curl_multi_remove_handle(multi_.get(), easy_.get()); }

  template <class T>
  T info(CURLINFO which) const {
    T value{};
    curl_easy_getinfo(easy_.get(), which, &value);
    return value;
  }
  std::string text_info(CURLINFO which) const {
    const char* text = info<const char*>(which);
    return text == nullptr ? "" : text;
  }
  CURLcode result() const { return result_.value_or(CURLE_OK); }

  // Runs the transfer until it has bytes to give or has ended.
  void wait() {
    using Clock = std::chrono::steady_clock;
    constexpr int poll_milliseconds = 100;
    const std::chrono::milliseconds patience = connections_.options().stall_timeout;
    for (Clock::time_point deadline = Clock::now() + patience; is_waiting();) {
      connections_.check_interrupt();
      const auto sent = info<curl_off_t>(CURLINFO_SIZE_UPLOAD_T);
      advance();
      if (!is_waiting()) return;
      if (sent != info<curl_off_t>(CURLINFO_SIZE_UPLOAD_T)) deadline = Clock::now() + patience;
      if (Clock::now() > deadline) {
        fail(fmt::format("the server has sent nothing for {} s",
                         std::chrono::duration<double>(patience).count()),
             "XSPARQL_HTTP_TIMEOUT sets the limit");
      }
      require(curl_multi_poll(multi_.get(), nullptr, 0, poll_milliseconds, nullptr));
    }
  }

  std::size_t read(std::span<char> buffer) {
    if (taken_ == received_.size()) {
      received_.clear();
      taken_ = 0;
      wait();
      if (received_.empty()) check();
    }
    const std::size_t count = received_.copy(buffer.data(), buffer.size(), taken_);
    taken_ += count;
    total_ += count;
    if (total_ > connections_.options().largest_body) fail_for_size();
    return count;
  }

  void check() const {
    if (result() == CURLE_OK) return;
    if (result() == CURLE_PARTIAL_FILE)
      fail("the connection broke off in the middle of the answer");
    if (result() == CURLE_FILESIZE_EXCEEDED) fail_for_size();
    fail(detail_[0] != '\0' ? detail_.data() : curl_easy_strerror(result()),
         result() == CURLE_PEER_FAILED_VERIFICATION
             ? "to trust a private authority, name its certificate's file in SSL_CERT_FILE"
             : "");
  }

 private:
  template <class T>
  void set(CURLoption option, T value) {
    const CURLcode status = curl_easy_setopt(easy_.get(), option, value);
    if (status != CURLE_OK) fail(curl_easy_strerror(status));
  }

  void add_header(std::string_view name, std::string_view value) {
    if (value.find_first_of("\r\n") != std::string_view::npos) {
      fail(fmt::format("the {} header cannot hold a line break", name));
    }
    const std::string line = fmt::format("{}: {}", name, value);
    curl_slist* head = allocated(curl_slist_append(headers_.get(), line.c_str()));
    if (!headers_) headers_.reset(head);
  }

  void configure() {
    set(CURLOPT_CURLU, url_.handle());
    set(CURLOPT_SHARE, connections_.handle());
    set(CURLOPT_NOSIGNAL, 1L);
    set(CURLOPT_ERRORBUFFER, detail_.data());
    set(CURLOPT_WRITEFUNCTION, &State::receive);
    set(CURLOPT_WRITEDATA, this);
    set(CURLOPT_USERAGENT, "xsparql");
    const HttpOptions& options = connections_.options();
    set(CURLOPT_CONNECTTIMEOUT_MS, static_cast<long>(options.connect_timeout.count()));
    // It acts only on a length that is announced, so read() counts too.
    set(CURLOPT_MAXFILESIZE_LARGE, static_cast<curl_off_t>(options.largest_body));
    if (!options.authorities_file.empty()) set(CURLOPT_CAINFO, options.authorities_file.c_str());
    // A proxy's loopback address is not ours.
    if (url_.is_loopback()) set(CURLOPT_PROXY, "");
  }

  void describe(const HttpMessage& message) {
    if (!message.accept.empty()) add_header("Accept", message.accept);
    // The caller unpacks, because libcurl does not notice compressed data that ends too soon.
    add_header("Accept-Encoding", "gzip, zstd");
    if (!message.content) return;
    add_header("Content-Type", message.content->media_type);
    add_header("Expect", "");
    set(CURLOPT_POSTFIELDSIZE_LARGE, static_cast<curl_off_t>(message.content->bytes.size()));
    set(CURLOPT_COPYPOSTFIELDS, message.content->bytes.c_str());
  }

  void authenticate() {
    const HttpOptions& options = connections_.options();
    for (const HttpCredential& credential : options.credentials) {
      if (!url_.is_served_by(credential.host)) continue;
      if (credential.token.empty()) {
        set(CURLOPT_USERNAME, credential.user.c_str());
        set(CURLOPT_PASSWORD, credential.password.c_str());
      } else {
        add_header("Authorization", "Bearer " + credential.token);
      }
      return;
    }
    if (options.netrc_file.empty()) return;
    set(CURLOPT_NETRC, static_cast<long>(CURL_NETRC_OPTIONAL));
    set(CURLOPT_NETRC_FILE, options.netrc_file.c_str());
  }

  // No exception may pass through libcurl; a short count fails the transfer instead.
  static std::size_t receive(char* bytes, std::size_t /*one*/, std::size_t count,
                             void* state) noexcept {
    try {
      static_cast<State*>(state)->received_.append(bytes, count);
      return count;
    } catch (const std::bad_alloc&) {
      return 0;
    }
  }

  bool is_waiting() const { return received_.empty() && !result_; }

  void require(CURLMcode status) const {
    if (status != CURLM_OK) fail(curl_multi_strerror(status));
  }

  void advance() {
    int count = 0;
    require(curl_multi_perform(multi_.get(), &count));
    const CURLMsg* news = curl_multi_info_read(multi_.get(), &count);
    if (news != nullptr && news->msg == CURLMSG_DONE) result_ = news->data.result;
  }

  [[noreturn]] void fail(std::string_view reason, std::string hint = "") const {
    throw Error("", "cannot read {}: {}", name_, reason).hint(std::move(hint));
  }
  [[noreturn]] void fail_for_size() const {
    fail(fmt::format("the answer is longer than the limit of {} bytes",
                     connections_.options().largest_body),
         "XSPARQL_HTTP_MAX_MIB sets the limit");
  }

  const HttpConnections& connections_;
  std::string name_;
  std::string received_;
  std::size_t taken_ = 0;
  std::uint64_t total_ = 0;
  std::optional<CURLcode> result_;
  std::array<char, CURL_ERROR_SIZE> detail_{};
  ParsedUrl url_;
  CurlHandle<curl_slist, curl_slist_free_all> headers_;
  CurlHandle<CURLM, curl_multi_cleanup> multi_{allocated(curl_multi_init())};
  CurlHandle<CURL, curl_easy_cleanup> easy_{allocated(curl_easy_init())};
};

HttpTransfer::HttpTransfer(const HttpConnections& connections, const HttpMessage& message)
    : state_(std::make_unique<State>(connections, message)) {
  state_->wait();
}

HttpTransfer::~HttpTransfer() = default;

int HttpTransfer::status() const {
  return static_cast<int>(state_->info<long>(CURLINFO_RESPONSE_CODE));
}

bool HttpTransfer::was_dropped() const {
  const CURLcode result = state_->result();
  return result == CURLE_GOT_NOTHING || result == CURLE_SEND_ERROR || result == CURLE_RECV_ERROR;
}

void HttpTransfer::check() const { state_->check(); }

std::string HttpTransfer::content_type() const { return state_->text_info(CURLINFO_CONTENT_TYPE); }

std::string HttpTransfer::finish_redirect() {
  for (std::array<char, 4096> skipped{}; read(skipped) != 0;) continue;
  return state_->text_info(CURLINFO_REDIRECT_URL);
}

std::chrono::seconds HttpTransfer::retry_after() const {
  return std::chrono::seconds(state_->info<curl_off_t>(CURLINFO_RETRY_AFTER));
}

std::size_t HttpTransfer::read(std::span<char> buffer) { return state_->read(buffer); }

}  // namespace xsparql::io
