#pragma once

#include <string>
#include <unordered_map>

#include "adapters/io/access_policy.hpp"
#include "adapters/io/http_client.hpp"
#include "adapters/io/prefetcher.hpp"
#include "runtime/sources/resources.hpp"

namespace xsparql::io {

// What `-` and /dev/stdin locate to.
constexpr std::string_view standard_input_uri = "file:///dev/stdin";

// Files, HTTP and texts in memory. No Input may outlive it.
class SystemResources final : public Resources {
 public:
  struct Options {
    AccessPolicy policy;
    HttpOptions http;
    InterruptCheck check_interrupt;
    // Whether standard input may be read, once. The sandbox does not forbid it.
    bool standard_input = false;
  };
  using Opener = std::function<std::unique_ptr<Input>(Input::Origin)>;
  struct Text {
    std::string bytes;
    std::string media_type;
    std::string charset;
  };

  SystemResources() : SystemResources(Options{}) {}
  explicit SystemResources(Options options);

  // Serves an input under an absolute URI, or a path, before any file, map or sandbox.
  void add(std::string_view name, Opener open);
  void add_text(std::string_view name, Text text);

  HttpClient& http() { return http_; }

  std::string locate(std::string_view reference, std::string_view base) override;
  std::unique_ptr<Input> open(const std::string& uri, std::string_view accept) override;
  void announce(std::span<const Request> requests) override;
  // It also reads Saxon's `folder?select=*.xml;recurse=yes`.
  std::vector<std::string> list(const std::string& uri) override;

 private:
  bool has(const std::string& uri) const;
  std::unique_ptr<Input> open_file(const std::string& path, Input::Origin origin) const;
  std::unique_ptr<Input> open_standard_input();

  AccessPolicy policy_;
  InterruptCheck check_interrupt_;
  Prefetcher prefetcher_;
  HttpClient http_;
  std::unordered_map<std::string, Opener> served_;
  bool may_read_standard_input_;
  bool has_read_standard_input_ = false;
};

}  // namespace xsparql::io
