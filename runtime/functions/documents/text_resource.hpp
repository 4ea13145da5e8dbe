#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "runtime/functions/library.hpp"
#include "runtime/sources/text_decoding.hpp"

namespace xsparql {

// A file or an address as UTF-8, with the rules and the error codes of fn:unparsed-text.
class TextResource {
 public:
  // The decoding's encoding holds unless the resource declares its own.
  TextResource(const Call& call, std::string_view reference, Decoding decoding,
               std::string_view accept = {});

  const Input::Origin& origin() const { return bytes_->origin(); }
  // As Input::read.
  std::size_t read(std::span<char> buffer);
  // Instead of read(). What is not a local file is kept for the run, as it may not come again.
  std::string read_all();

 private:
  void open(std::string_view accept);
  void start_decoding();
  void guarded(absl::FunctionRef<void()> action) const;

  Context& context_;
  std::string uri_;
  Decoding decoding_;
  bool knows_encoding_ = true;
  std::unique_ptr<Input> bytes_;
  std::unique_ptr<Input> text_;
};

}  // namespace xsparql
