#pragma once

#include <memory>
#include <string>

#include "runtime/model/error.hpp"
#include "runtime/sources/output.hpp"

namespace xsparql::io {

// The reader of a pipe has gone. The run should end without a message.
class ClosedPipe : public FatalError {
 public:
  ClosedPipe() : FatalError(Error("", "the reader of the output has closed it")) {}
};

// Where a result goes. Every failure is a FatalError.
class Destination : public Output {
 public:
  // Call it once, when all is written. Without it a file stays as it was.
  virtual void commit() = 0;
};

std::unique_ptr<Destination> standard_output();

// A file that is replaced whole or not at all, and compressed if its name ends in .gz or .zst. It
// keeps its mode, and a link to it stays a link. A device or a pipe is written as it comes, and
// `-` is standard output.
std::unique_ptr<Destination> open_destination(const std::string& path);

}  // namespace xsparql::io
