#pragma once

#include <span>

#include "adapters/store/section.hpp"
#include "runtime/model/flat_array.hpp"

namespace xsparql::store {

// An array that is either in memory or a section of a store file. Reading a file's checks the
// bounds and the checksums, so indexes that came from the file need no other care.
template <class T>
class Column {
 public:
  Column() = default;
  Column(FlatArray<T> values)
      : owned_(std::move(values)), data_(owned_.data()), size_(owned_.size()) {}
  // The section must outlive this.
  explicit Column(const Section& section)
      : data_(reinterpret_cast<const T*>(section.bytes().data())),
        size_(section.bytes().size() / sizeof(T)),
        section_(&section) {}

  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }

  std::span<const T> between(std::size_t first, std::size_t last) const {
    if (section_ != nullptr) {
      if (first > last || last > size_) fail("an offset is out of range");
      section_->check(first * sizeof(T), last * sizeof(T));
    }
    return {data_ + first, data_ + last};
  }
  std::span<const T> all() const { return between(0, size_); }
  const T& operator[](std::size_t index) const { return between(index, index + 1).front(); }
  // For parts that have been read before.
  const T* unchecked() const { return data_; }
  // Only of a file's.
  [[noreturn]] void fail(std::string_view fault) const { section_->fail(fault); }

  // These two only in memory.
  void append(std::span<const T> values) {
    owned_.append(values);
    data_ = owned_.data();
    size_ = owned_.size();
  }
  void set(std::size_t index, T value) { owned_[index] = value; }

 private:
  FlatArray<T> owned_;
  const T* data_ = nullptr;
  std::size_t size_ = 0;
  const Section* section_ = nullptr;
};

template <class T>
void extend_with(FlatArray<T>& array, std::size_t count, T value) {
  std::fill_n(array.extend(count), count, value);
}

}  // namespace xsparql::store
