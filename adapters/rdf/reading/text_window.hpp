#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "runtime/model/source.hpp"
#include "runtime/sources/resources.hpp"

namespace xsparql::rdf {

// Some whole lines of an input, which move on through it.
class TextWindow {
 public:
  // It starts empty.
  explicit TextWindow(Input& input) : input_(input) {}

  std::string_view text() const { return std::string_view(buffer_).substr(0, size_); }
  bool reaches_end() const { return reaches_end_; }
  // Drops the lines before the one that holds `keep`, and reads on. Returns the new offset of
  // `keep`. What stays is at least doubled, so that scanning it again takes linear time in all.
  std::size_t advance(std::size_t keep);

  // These take a part of text().
  std::size_t begin_of(std::string_view part) const {
    return static_cast<std::size_t>(part.data() - buffer_.data());
  }
  std::size_t end_of(std::string_view part) const { return begin_of(part) + part.size(); }
  Place place(std::string_view part) const;

 private:
  // A line's start and number.
  struct Mark {
    std::size_t offset = 0;
    std::uint64_t line = 1;
  };

  Mark line_at(std::size_t offset) const;

  Input& input_;
  std::string buffer_;  // The window, and the start of the next line.
  std::size_t size_ = 0;
  bool reaches_end_ = false;
  Mark first_;
  mutable Mark last_found_;
};

}  // namespace xsparql::rdf
