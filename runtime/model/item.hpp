#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

#include "runtime/model/object.hpp"
#include "runtime/model/type.hpp"

namespace xsparql {

// Any one value, in 16 bytes: a type and one of
//   - a scalar of 64 + 32 bits (booleans, numbers, names);
//   - text (strings, binary data, IRIs, most literals), inline up to 12 bytes;
//   - an Object and 32 bits (a tree and a node index, a dictionary and a term id, a big number).
// The header of each kind of value says how it uses these. A default item is absent.
class Item {
 public:
  Item() = default;
  Item(const Item& other) : bits_(other.bits_) {
    if (is_counted()) pointer<Object>()->retain();
  }
  Item(Item&& other) noexcept : bits_(std::exchange(other.bits_, {})) {}
  Item& operator=(Item other) noexcept {
    std::swap(bits_, other.bits_);
    return *this;
  }
  ~Item() {
    if (is_counted()) pointer<Object>()->release();
  }

  static Item boolean(bool value) { return scalar(Type::boolean, value ? 1 : 0); }
  static Item integer(std::int64_t value) { return scalar(Type::integer, value); }
  // An xs:float is held as the double of equal value.
  static Item floating(double value, Type type = Type::xs_double) {
    return scalar(type, std::bit_cast<std::int64_t>(value));
  }
  static Item string(std::string_view text) { return of_text(Type::string, text); }
  static Item untyped(std::string_view text) { return of_text(Type::untyped_atomic, text); }

  static Item scalar(Type type, std::int64_t word, std::uint32_t extra = 0) {
    return {type, Storage::scalar, word, extra};
  }
  static Item of_text(Type type, std::string_view text);
  // Text that lies inside an object. It is not copied if the object is pinned.
  static Item of_text(Type type, std::string_view text, const Object& owner);
  static Item of_object(Type type, const Object& object, std::uint32_t extra = 0) {
    if (object.is_pinned()) return {type, Storage::pinned_object, &object, extra};
    object.retain();
    return {type, Storage::counted_object, &object, extra};
  }

  Type type() const { return bits_.type; }
  bool is_absent() const { return bits_.type == Type::none; }
  bool has_object() const {
    return bits_.storage == Storage::pinned_object || bits_.storage == Storage::counted_object;
  }

  bool as_boolean() const { return word() != 0; }
  double as_double() const { return std::bit_cast<double>(word()); }
  std::int64_t word() const { return load<std::int64_t>(word_offset); }
  std::uint32_t extra() const { return load<std::uint32_t>(0); }
  template <class T>
  const T& object() const {
    return static_cast<const T&>(*pointer<Object>());
  }
  // As with std::string, the view ends when this item moves or dies.
  std::string_view text() const {
    if (bits_.storage == Storage::inline_text) return {bits_.bytes.data(), bits_.inline_size};
    if (bits_.storage == Storage::borrowed_text) return {pointer<char>(), extra()};
    return {pointer<char>() + sizeof(Object), extra()};
  }

  // The same payload under another type: a string as a token, an integer as an int.
  Item as_type(Type type) const& { return Item(*this).as_type(type); }
  Item as_type(Type type) && {
    bits_.type = type;
    bits_.datatype = Type::none;
    bits_.reads_as_text = false;
    bits_.is_column = false;
    return std::move(*this);
  }

  // Of a literal that has no object.
  Type datatype() const { return bits_.datatype; }
  void set_datatype(Type type) { bits_.datatype = type; }
  // A term that atomizes to its text whatever its datatype, as in the Java XSPARQL.
  bool reads_as_text() const { return bits_.reads_as_text; }
  void set_reads_as_text() { bits_.reads_as_text = true; }
  // A literal from a SQL column. In a pattern it is read as a string is, so it may mean an IRI.
  bool is_column() const { return bits_.is_column; }
  void set_column() { bits_.is_column = true; }

  // True of an item and its copies. Equal values made separately may or may not be identical.
  bool is_identical(const Item& other) const {
    return std::memcmp(&bits_, &other.bits_, sizeof bits_) == 0;
  }

 private:
  enum class Storage : std::uint8_t {
    scalar,
    inline_text,
    borrowed_text,
    pinned_object,
    counted_object,
    counted_text,  // An Object, with the characters right behind it.
  };
  static constexpr std::size_t word_offset = 4;

  struct alignas(8) Bits {
    Type type = Type::none;
    Storage storage = Storage::scalar;
    Type datatype = Type::none;
    std::uint8_t inline_size : 6 = 0;
    bool reads_as_text : 1 = false;
    bool is_column : 1 = false;
    std::array<char, 12> bytes{};
  };

  template <class Word>
  Item(Type type, Storage storage, Word word, std::uint32_t extra) {
    bits_.type = type;
    bits_.storage = storage;
    std::memcpy(bits_.bytes.data(), &extra, sizeof extra);
    // NOLINTNEXTLINE(bugprone-sizeof-expression): the pointer itself is stored.
    std::memcpy(bits_.bytes.data() + word_offset, static_cast<const void*>(&word), sizeof(Word));
  }

  template <class T>
  T load(std::size_t offset) const {
    T value;
    std::memcpy(static_cast<void*>(&value), bits_.bytes.data() + offset, sizeof(T));
    return value;
  }
  template <class T>
  const T* pointer() const {
    return static_cast<const T*>(load<const void*>(word_offset));
  }
  bool is_counted() const { return bits_.storage >= Storage::counted_object; }

  Bits bits_;
};

static_assert(sizeof(Item) == 16);

// The object behind an item that has a text but no XSD type: an annotation or a graph.
class Printable : public Object {
 public:
  virtual std::string text() const = 0;
};

}  // namespace xsparql
