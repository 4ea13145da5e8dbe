#pragma once

#include <atomic>
#include <cstdint>
#include <type_traits>
#include <utility>

namespace xsparql {

// The base of every value that does not fit into an item. Objects are immutable once shared.
class Object {
 public:
  Object() = default;
  Object(const Object&) = delete;
  Object& operator=(const Object&) = delete;
  virtual ~Object() = default;

  void retain() const { references_.fetch_add(1, std::memory_order_relaxed); }
  // For an object that nothing else can know yet. It spares the locked instruction.
  void retain_first() const { references_.store(1, std::memory_order_relaxed); }
  void release() const {
    if (is_unique() || references_.fetch_sub(1, std::memory_order_acq_rel) == 1) destroy();
  }
  bool is_unique() const { return references_.load(std::memory_order_acquire) == 1; }

  // Items point to a pinned object, and into its text, without counting. See Context::pin().
  void pin() const { pinned_ = true; }
  bool is_pinned() const { return pinned_; }

 private:
  void destroy() const;

  mutable std::atomic<std::uint32_t> references_{0};
  mutable bool pinned_ = false;
};

// A counted pointer to an Object.
template <class T>
class Ref {
 public:
  Ref() = default;
  explicit Ref(T* object) : object_(object) {
    if (object_ != nullptr) object_->retain();
  }
  Ref(const Ref& other) : Ref(other.object_) {}
  Ref(Ref&& other) noexcept : object_(std::exchange(other.object_, nullptr)) {}
  template <class U>
    requires std::is_convertible_v<U*, T*>
  Ref(const Ref<U>& other) : Ref(other.get()) {}
  Ref& operator=(Ref other) noexcept {
    std::swap(object_, other.object_);
    return *this;
  }
  ~Ref() {
    if (object_ != nullptr) object_->release();
  }

  T* get() const { return object_; }
  T& operator*() const { return *object_; }
  T* operator->() const { return object_; }
  explicit operator bool() const { return object_ != nullptr; }

 private:
  T* object_ = nullptr;
};

template <class T, class... Arguments>
Ref<T> make(Arguments&&... arguments) {
  return Ref<T>(new T(std::forward<Arguments>(arguments)...));
}

}  // namespace xsparql
