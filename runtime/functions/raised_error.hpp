#pragma once

#include "runtime/model/error.hpp"
#include "runtime/model/name.hpp"
#include "runtime/model/sequence.hpp"

namespace xsparql {

// What fn:error throws. Its code() is the local name if the name is in the W3C's error namespace,
// and otherwise Name::display().
class RaisedError : public Error {
 public:
  RaisedError(Error error, Name name, Sequence value)
      : Error(std::move(error)), name_(name), value_(std::move(value)) {}

  Name name() const { return name_; }
  const Sequence& value() const { return value_; }

 private:
  Name name_;
  Sequence value_;
};

}  // namespace xsparql
