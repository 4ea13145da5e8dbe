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
    return {type, Storage::scalar, static_cast<std::uint64_t>(word), extra};
  }
  static Item of_text(Type type, std::string_view text);
  // Text that lies inside an object. It is not copied if the object is pinned.
  static Item of_text(Type type, std::string_view text, const Object& owner);
  static Item of_object(Type type, const Object& object, std::uint32_t extra = 0) {
    if (object.is_pinned()) return {type, Storage::pinned_object, &object, extra};
    object.retain();
    return {type, Storage::counted_object, &object, extra};
  }

  template <class T, class... Arguments>
  static Item of_new(Type type, Arguments&&... arguments) {
    const Object* object = new T(std::forward<Arguments>(arguments)...);
    object->retain_first();
    return {type, Storage::counted_object, object, 0};
  }

  Type type() const { return field<Type>(type_byte); }
  bool is_absent() const { return type() == Type::none; }
  bool has_object() const {
    return storage() == Storage::pinned_object || storage() == Storage::counted_object;
  }

  bool as_boolean() const { return word() != 0; }
  double as_double() const { return std::bit_cast<double>(word()); }
  std::int64_t word() const { return field<std::int64_t>(word_byte); }
  std::uint32_t extra() const { return field<std::uint32_t>(extra_byte); }
  template <class T>
  const T& object() const {
    return static_cast<const T&>(*pointer<Object>());
  }
  // As with std::string, the view ends when this item moves or dies.
  std::string_view text() const {
    if (storage() == Storage::inline_text) return {bytes() + extra_byte, flags() & size_bits};
    if (storage() == Storage::borrowed_text) return {pointer<char>(), extra()};
    return {pointer<char>() + sizeof(Object), extra()};
  }

  // The same payload under another type: a string as a token, an integer as an int.
  Item as_type(Type type) const& { return Item(*this).as_type(type); }
  Item as_type(Type type) && {
    change(in(type_byte, 0xFF) | in(datatype_byte, 0xFF) | in(flags_byte, text_flag | column_flag),
           in(type_byte, type));
    return std::move(*this);
  }

  // Of a literal that has no object.
  Type datatype() const { return field<Type>(datatype_byte); }
  void set_datatype(Type type) { change(in(datatype_byte, 0xFF), in(datatype_byte, type)); }
  // A term that atomizes to its text whatever its datatype, as in the Java XSPARQL.
  bool reads_as_text() const { return (flags() & text_flag) != 0; }
  void set_reads_as_text() { change(0, in(flags_byte, text_flag)); }
  // A literal from a SQL column. In a pattern it is read as a string is, so it may mean an IRI.
  bool is_column() const { return (flags() & column_flag) != 0; }
  void set_column() { change(0, in(flags_byte, column_flag)); }

  // True of an item and its copies. Equal values made separately may or may not be identical.
  bool is_identical(const Item& other) const {
    return std::memcmp(&bits_, &other.bits_, sizeof bits_) == 0;  // NOLINT(*-memory-comparison)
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
  // Where the fields start. Inline text lies over the last two.
  enum Byte : std::uint8_t {
    type_byte,
    storage_byte,
    datatype_byte,
    flags_byte,
    extra_byte,
    word_byte = 8,
  };
  static constexpr unsigned size_bits = 0xF;  // Of inline text.
  static constexpr unsigned text_flag = 0x10;
  static constexpr unsigned column_flag = 0x20;

  // All 16 bytes are written at once, since a copy would wait for narrower writes to reach the
  // cache.
  using Words [[gnu::vector_size(16), gnu::aligned(8)]] = std::uint64_t;
  struct Bits {
    Words words{};
  };
  static_assert(std::endian::native == std::endian::little);

  Item(Type type, Storage storage, std::uint64_t word, std::uint32_t extra)
      : bits_{
            Words{in(type_byte, type) | in(storage_byte, storage) | in(extra_byte, extra), word}} {}
  Item(Type type, Storage storage, const void* pointer, std::uint32_t extra)
      : Item(type, storage, reinterpret_cast<std::uintptr_t>(pointer), extra) {}
  static Item of_inline_text(Type type, std::string_view text);

  // A value in its place in the first word.
  template <class Value>
  static constexpr std::uint64_t in(Byte byte, Value value) {
    return static_cast<std::uint64_t>(value) << (8U * byte);
  }
  void change(std::uint64_t cleared, std::uint64_t set) {
    bits_.words = (bits_.words & ~Words{cleared, 0}) | Words{set, 0};
  }

  const char* bytes() const { return reinterpret_cast<const char*>(&bits_); }
  template <class T>
  T field(Byte byte) const {
    T value;
    std::memcpy(static_cast<void*>(&value), bytes() + byte, sizeof(T));
    return value;
  }
  Storage storage() const { return field<Storage>(storage_byte); }
  unsigned flags() const { return field<std::uint8_t>(flags_byte); }
  template <class T>
  const T* pointer() const {
    return static_cast<const T*>(field<const void*>(word_byte));
  }
  bool is_counted() const { return storage() >= Storage::counted_object; }

  Bits bits_;
};

static_assert(sizeof(Item) == 16 && alignof(Item) == 8);

// The object behind an item that has a text but no XSD type: an annotation or a graph.
class Printable : public Object {
 public:
  virtual std::string text() const = 0;
};

}  // namespace xsparql
