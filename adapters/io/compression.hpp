#pragma once

#include <absl/functional/function_ref.h>

#include <memory>
#include <string_view>

#include "runtime/sources/resources.hpp"

namespace xsparql::io {

// Unpacks gzip, zstd and what open_archive() does, which it knows by their first bytes. Other input
// comes back as it is.
std::unique_ptr<Input> decompress(std::unique_ptr<Input> input);

class Compressor {
 public:
  using Sink = absl::FunctionRef<void(std::string_view)>;

  // For a name that ends in .gz or .zst; otherwise null.
  static std::unique_ptr<Compressor> for_file(std::string_view name);

  virtual ~Compressor() = default;
  virtual void add(std::string_view bytes, Sink sink) = 0;
  virtual void finish(Sink sink) = 0;
};

}  // namespace xsparql::io
