#include "adapters/io/compression.hpp"

#define ZLIB_CONST
#include <zlib.h>
#include <zstd.h>

#include <algorithm>
#include <new>

#include "adapters/io/archive.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/error.hpp"

namespace xsparql::io {
namespace {

constexpr std::size_t packed_chunk_size = std::size_t{128} * 1024;
// zlib counts in 32 bits.
constexpr std::size_t zlib_step = std::size_t{1} << 30U;
constexpr int gzip_window_bits = MAX_WBITS + 16;

Input::Origin without_path(Input::Origin origin) {
  origin.path.clear();
  return origin;
}

// Feeds a codec, and sees to it that the bytes end where one of its frames does.
class UnpackingInput : public Input {
 public:
  explicit UnpackingInput(std::unique_ptr<Input> packed)
      : Input(without_path(packed->origin())), packed_(std::move(packed)) {}

 protected:
  struct Step {
    std::size_t taken;
    std::size_t given;
    bool ends_frame;
  };
  virtual Step unpack(std::string_view packed, std::span<char> buffer) = 0;

  [[noreturn]] void refuse(std::string_view reason) const {
    throw Error("", "cannot read {}: its compressed data is damaged ({})", origin().name, reason);
  }

 private:
  std::size_t read_some(std::span<char> buffer) final {
    while (true) {
      if (pending_.empty()) pending_ = {chunk_.data(), packed_->read(chunk_)};
      if (pending_.empty() && is_between_frames_) return 0;
      const Step step = unpack(pending_, buffer);
      pending_.remove_prefix(step.taken);
      is_between_frames_ = step.ends_frame;
      if (step.given != 0) return step.given;
      if (step.taken == 0 && !step.ends_frame) refuse("it ends too soon");
    }
  }

  std::unique_ptr<Input> packed_;
  std::string chunk_ = std::string(packed_chunk_size, '\0');
  std::string_view pending_;
  bool is_between_frames_ = false;
};

class GzipInput final : public UnpackingInput {
 public:
  explicit GzipInput(std::unique_ptr<Input> packed) : UnpackingInput(std::move(packed)) {
    if (inflateInit2(&stream_, gzip_window_bits) != Z_OK) throw std::bad_alloc();
  }
  ~GzipInput() override { inflateEnd(&stream_); }

 private:
  Step unpack(std::string_view packed, std::span<char> buffer) override {
    const std::size_t room = std::min(buffer.size(), zlib_step);
    stream_.next_in = reinterpret_cast<const Bytef*>(packed.data());
    stream_.avail_in = static_cast<uInt>(packed.size());
    stream_.next_out = reinterpret_cast<Bytef*>(buffer.data());
    stream_.avail_out = static_cast<uInt>(room);
    const int status = inflate(&stream_, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END && status != Z_BUF_ERROR) {
      refuse(stream_.msg != nullptr ? stream_.msg : zError(status));
    }
    if (status == Z_STREAM_END) inflateReset(&stream_);
    return {packed.size() - stream_.avail_in, room - stream_.avail_out, status == Z_STREAM_END};
  }

  z_stream stream_{};
};

class ZstdInput final : public UnpackingInput {
 public:
  explicit ZstdInput(std::unique_ptr<Input> packed) : UnpackingInput(std::move(packed)) {
    if (!context_) throw std::bad_alloc();
  }

 private:
  Step unpack(std::string_view packed, std::span<char> buffer) override {
    ZSTD_inBuffer in{packed.data(), packed.size(), 0};
    ZSTD_outBuffer out{buffer.data(), buffer.size(), 0};
    const std::size_t status = ZSTD_decompressStream(context_.get(), &out, &in);
    if (ZSTD_isError(status) != 0) refuse(ZSTD_getErrorName(status));
    return {in.pos, out.pos, status == 0};
  }

  std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> context_{ZSTD_createDCtx(), ZSTD_freeDCtx};
};

class GzipCompressor final : public Compressor {
 public:
  GzipCompressor() {
    constexpr int memory_level = 8;
    if (deflateInit2(&stream_, Z_DEFAULT_COMPRESSION, Z_DEFLATED, gzip_window_bits, memory_level,
                     Z_DEFAULT_STRATEGY) != Z_OK) {
      throw std::bad_alloc();
    }
  }
  GzipCompressor(const GzipCompressor&) = delete;
  GzipCompressor& operator=(const GzipCompressor&) = delete;
  ~GzipCompressor() override { deflateEnd(&stream_); }

  void add(std::string_view bytes, Sink sink) override {
    for (std::size_t at = 0; at < bytes.size(); at += zlib_step) {
      pack(bytes.substr(at, zlib_step), Z_NO_FLUSH, sink);
    }
  }
  void finish(Sink sink) override { pack({}, Z_FINISH, sink); }

 private:
  void pack(std::string_view bytes, int mode, Sink sink) {
    stream_.next_in = reinterpret_cast<const Bytef*>(bytes.data());
    stream_.avail_in = static_cast<uInt>(bytes.size());
    do {
      stream_.next_out = reinterpret_cast<Bytef*>(chunk_.data());
      stream_.avail_out = static_cast<uInt>(chunk_.size());
      deflate(&stream_, mode);
      sink({chunk_.data(), chunk_.size() - stream_.avail_out});
    } while (stream_.avail_out == 0);
  }

  z_stream stream_{};
  std::string chunk_ = std::string(packed_chunk_size, '\0');
};

class ZstdCompressor final : public Compressor {
 public:
  ZstdCompressor() {
    if (!context_) throw std::bad_alloc();
    ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_checksumFlag, 1);
  }

  void add(std::string_view bytes, Sink sink) override {
    ZSTD_inBuffer in{bytes.data(), bytes.size(), 0};
    while (in.pos < in.size) pack(in, ZSTD_e_continue, sink);
  }
  void finish(Sink sink) override {
    ZSTD_inBuffer none{};
    while (pack(none, ZSTD_e_end, sink) != 0) continue;
  }

 private:
  // Returns how much it still holds back.
  std::size_t pack(ZSTD_inBuffer& in, ZSTD_EndDirective mode, Sink sink) {
    ZSTD_outBuffer out{chunk_.data(), chunk_.size(), 0};
    const std::size_t status = ZSTD_compressStream2(context_.get(), &out, &in, mode);
    if (ZSTD_isError(status) != 0) {
      throw FatalError(Error("", "cannot compress the output: {}", ZSTD_getErrorName(status)));
    }
    sink({chunk_.data(), out.pos});
    return status;
  }

  std::unique_ptr<ZSTD_CCtx, decltype(&ZSTD_freeCCtx)> context_{ZSTD_createCCtx(), ZSTD_freeCCtx};
  std::string chunk_ = std::string(packed_chunk_size, '\0');
};

}  // namespace

std::unique_ptr<Input> decompress(std::unique_ptr<Input> input) {
  // A server may compress a compressed file again.
  constexpr int most_layers = 2;
  for (int layer = 0; layer < most_layers; ++layer) {
    const std::string_view start = input->peek(4);
    if (start.starts_with("\x1F\x8B\x08")) {
      input = std::make_unique<GzipInput>(std::move(input));
    } else if (start == "\x28\xB5\x2F\xFD" || start == "\x50\x2A\x4D\x18") {  // Or pzstd's index.
      input = std::make_unique<ZstdInput>(std::move(input));
    } else {
      break;
    }
  }
  return open_archive(std::move(input));
}

std::unique_ptr<Compressor> Compressor::for_file(std::string_view name) {
  const std::string lower = ascii_lower(name);
  if (lower.ends_with(".gz")) return std::make_unique<GzipCompressor>();
  if (lower.ends_with(".zst")) return std::make_unique<ZstdCompressor>();
  return nullptr;
}

}  // namespace xsparql::io
