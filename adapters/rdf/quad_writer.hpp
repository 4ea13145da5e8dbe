#pragma once

#include <cstdint>

#include "runtime/model/term.hpp"

namespace xsparql::rdf {

// A sink that may hold statements back.
class QuadWriter : public QuadSink {
 public:
  // All have come. Not called after an error.
  virtual void finish() = 0;
  // Of a format's writer: the statements that it has kept so far, and after finish() has written.
  virtual std::uint64_t written() const { return 0; }
};

enum class Duplicates : std::uint8_t { remove, keep };

}  // namespace xsparql::rdf
