#pragma once

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <span>
#include <type_traits>
#include <utility>

#include "runtime/model/large_blocks.hpp"

namespace xsparql {

// A vector of plain data that grows by realloc. For a large block the kernel then moves pages
// and not bytes, so growing never holds two copies, as std::vector does.
template <class T>
  requires std::is_trivially_copyable_v<T>
class FlatArray {
 public:
  FlatArray() = default;
  FlatArray(FlatArray&& other) noexcept { swap(other); }
  FlatArray& operator=(FlatArray&& other) noexcept {
    swap(other);
    return *this;
  }
  ~FlatArray() { std::free(data_); }

  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  T* data() { return data_; }
  const T* data() const { return data_; }
  T* begin() { return data_; }
  T* end() { return data_ + size_; }
  const T* begin() const { return data_; }
  const T* end() const { return data_ + size_; }
  T& operator[](std::size_t index) { return data_[index]; }
  const T& operator[](std::size_t index) const { return data_[index]; }
  T& back() { return data_[size_ - 1]; }

  void push_back(T value) { *extend(1) = value; }
  void append(std::span<const T> values) {
    if (!values.empty()) std::memcpy(extend(values.size()), values.data(), values.size_bytes());
  }
  // Adds uninitialised elements, and returns the first.
  T* extend(std::size_t count) {
    if (count > capacity_ - size_) grow(size_ + count);
    return data_ + std::exchange(size_, size_ + count);
  }
  void truncate(std::size_t size) { size_ = size; }

 private:
  void swap(FlatArray& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    std::swap(capacity_, other.capacity_);
  }
  void grow(std::size_t needed) {
    constexpr std::size_t smallest = 96 / sizeof(T);
    const std::size_t capacity = std::max({needed, capacity_ * 2, smallest});
    data_ = static_cast<T*>(resize_block(data_, capacity * sizeof(T)));
    capacity_ = capacity;
  }

  T* data_ = nullptr;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

}  // namespace xsparql
