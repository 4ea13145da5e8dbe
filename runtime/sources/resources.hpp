#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace xsparql {

// A stream of bytes, already decompressed. A stream that breaks off throws; it never just ends.
class Input {
 public:
  struct Origin {
    std::string name;        // For messages: a short path, or an address without its password.
    std::string uri;         // After redirects: the base of what is inside.
    std::string path;        // Of a local file that is not compressed, else empty.
    std::string extension;   // In lower case, without the dot and without .gz or .zst.
    std::string media_type;  // In lower case, without parameters. Empty for files.
    std::string charset;
  };

  explicit Input(Origin origin) : origin_(std::move(origin)) {}
  virtual ~Input() = default;

  const Origin& origin() const { return origin_; }
  // Fills the buffer, unless the stream ends first. Returns how much it filled.
  std::size_t read(std::span<char> buffer);
  // The next bytes, which read() will give again: `size` of them, unless the stream ends first.
  std::string_view peek(std::size_t size);
  std::string read_all();

 protected:
  // Gives at least one byte, or none at the end.
  virtual std::size_t read_some(std::span<char> buffer) = 0;

 private:
  std::size_t fill(std::span<char> buffer);

  Origin origin_;
  std::string peeked_;
  std::size_t peeked_start_ = 0;
};

// Bytes in memory, which the caller keeps alive.
class MemoryInput final : public Input {
 public:
  MemoryInput(std::string_view bytes, Origin origin) : Input(std::move(origin)), rest_(bytes) {}

 private:
  std::size_t read_some(std::span<char> buffer) override;

  std::string_view rest_;
};

// Files and HTTP, by URI. All reading goes through here, so that address maps and the sandbox hold.
class Resources {
 public:
  // The arguments of open().
  struct Request {
    std::string uri;
    std::string accept;
  };

  virtual ~Resources() = default;

  // The absolute URI that a reference or a path means. One that is relative resolves against the
  // base; if no file is there but the working directory has one, it means that one.
  virtual std::string locate(std::string_view reference, std::string_view base) = 0;
  // `accept` is for HTTP's header. Throws an Error with no code that says why it cannot be read.
  virtual std::unique_ptr<Input> open(const std::string& uri, std::string_view accept) = 0;
  // Says that these are likely to be opened, in this order. When one of them is, requests for the
  // next may start.
  virtual void announce(std::span<const Request> /*requests*/) {}
  // The files of a folder, or those that a glob matches, sorted.
  virtual std::vector<std::string> list(const std::string& uri) = 0;
};

}  // namespace xsparql
