#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "runtime/sources/output.hpp"
#include "runtime/sources/serialization.hpp"

namespace xsparql::xml {

// Turns UTF-8 into the encoding that the parameters name, behind a byte-order mark if they ask.
class Encoder {
 public:
  // Throws SESU0007 if there is no such encoding.
  Encoder(const Serialization& parameters, Output& output);
  ~Encoder();

  const std::string& name() const { return name_; }
  // Whether it has every character.
  bool is_unicode() const { return is_unicode_; }
  bool has(char32_t c) const { return is_unicode_ || is_in_repertoire(c); }

  // A character may be split between two calls.
  void write(std::string_view text);
  void finish();

 private:
  class Converter;

  bool is_in_repertoire(char32_t c) const;

  Output& output_;
  std::string name_;
  std::unique_ptr<Converter> converter_;  // Null for UTF-8.
  bool is_unicode_ = true;
  bool converts_ = false;
};

}  // namespace xsparql::xml
