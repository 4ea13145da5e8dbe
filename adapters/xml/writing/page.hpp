#pragma once

#include <cstdint>
#include <string_view>

#include "adapters/xml/writing/encoder.hpp"
#include "runtime/model/flat_array.hpp"

namespace xsparql::xml {

// The latest part of the output, in which line breaks are only proposed. A writer that finds
// content to be mixed can so take back the indentation that it has already put there.
class Page {
 public:
  Page(const Serialization& parameters, Output& output)
      : encoder_(parameters, output), wants_final_newline_(parameters.final_newline) {}

  const Encoder& encoder() const { return encoder_; }

  void put(char byte) { text_.push_back(byte); }
  void put(std::string_view text) { text_.append(text); }

  // Puts white space, which a line break and indentation replace unless that is withdrawn.
  void propose_break(std::string_view space, std::size_t level) {
    breaks_.push_back({text_.size(), space.size(), level});
    put(space);
  }
  // How many have been proposed and not withdrawn.
  std::uint64_t break_count() const { return settled_breaks_ + breaks_.size(); }
  // Goes back to an earlier count, as far as the page still holds them.
  void withdraw_breaks(std::uint64_t count) {
    breaks_.truncate(count > settled_breaks_ ? count - settled_breaks_ : 0);
  }

  // Writers call this now and then.
  void pass_on() {
    if (text_.size() >= page_size) settle(text_.size() - look_ahead);
  }
  void finish();

 private:
  static constexpr std::size_t look_ahead = std::size_t{32} * 1024;
  static constexpr std::size_t page_size = 8 * look_ahead;

  struct Break {
    std::size_t offset;
    std::size_t replaced;
    std::size_t level;
  };

  void settle(std::size_t size);
  void send(std::string_view text);

  Encoder encoder_;
  bool wants_final_newline_;
  char last_sent_ = '\n';
  FlatArray<char> text_;
  FlatArray<Break> breaks_;
  std::uint64_t settled_breaks_ = 0;
  FlatArray<char> indented_;
};

}  // namespace xsparql::xml
