#pragma once

#include <string>

#include "runtime/sources/context.hpp"

namespace xsparql::engine {

// Held from before a file is read until after it is replaced, so that two updates of it take turns
// and neither loses the other's changes.
class WriteLock {
 public:
  WriteLock(const std::string& path, const Context& context);
  WriteLock(const WriteLock&) = delete;
  WriteLock& operator=(const WriteLock&) = delete;
  ~WriteLock();

 private:
  int descriptor_ = -1;
};

}  // namespace xsparql::engine
