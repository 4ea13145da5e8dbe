#pragma once

#include <string_view>

#include "runtime/model/flat_array.hpp"
#include "runtime/sources/resources.hpp"

namespace xsparql::store {

// All that an input holds, aligned for any array: mapped if it is a plain file, otherwise read.
class FileBytes {
 public:
  explicit FileBytes(Input& input);
  FileBytes(const FileBytes&) = delete;
  FileBytes& operator=(const FileBytes&) = delete;
  ~FileBytes();

  std::string_view view() const {
    return mapped_.empty() ? std::string_view(read_.data(), read_.size())
                           : std::string_view(mapped_.data(), mapped_.size());
  }

 private:
  std::span<char> mapped_;
  FlatArray<char> read_;
};

}  // namespace xsparql::store
