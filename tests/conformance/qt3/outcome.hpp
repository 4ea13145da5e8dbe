#pragma once

#include "host.hpp"

namespace xsparql::qt3 {

// What a case's query gives: a value or an error.
class Outcome {
 public:
  Outcome(Host& host, bool optimize);

  Host& host() const { return host_; }
  const std::optional<Error>& error() const { return error_; }
  const Sequence& value() const { return value_; }

  // The parameters that the query declares, over the defaults that the suite assumes.
  Serialization serialization() const;
  // In UTF-8, whatever the encoding. An optimized query runs again, straight into the serializer
  // as it does for a user, so that both ways of making nodes are tested.
  std::string serialize(const Serialization& parameters) const;
  std::string describe() const;

 private:
  Host& host_;
  const engine::Compilation* query_ = nullptr;
  Sequence value_;
  std::optional<Error> error_;
};

}  // namespace xsparql::qt3
