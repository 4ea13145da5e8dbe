#pragma once

#include <string>
#include <string_view>

namespace xsparql {

// A buffered stream of bytes. Writers append to it and never flush it; its owner does.
class Output {
 public:
  virtual ~Output() = default;

  void write(std::string_view bytes) {
    buffer_.append(bytes);
    if (buffer_.size() >= chunk_size) flush();
  }
  void write(char byte) { buffer_.push_back(byte); }
  void flush() {
    send(buffer_);
    buffer_.clear();
  }

 protected:
  // Throws a FatalError if it cannot.
  virtual void send(std::string_view bytes) = 0;

 private:
  static constexpr std::size_t chunk_size = std::size_t{256} * 1024;
  std::string buffer_;
};

class StringOutput final : public Output {
 public:
  std::string take() {
    flush();
    return std::move(text_);
  }

 private:
  void send(std::string_view bytes) override { text_ += bytes; }

  std::string text_;
};

}  // namespace xsparql
