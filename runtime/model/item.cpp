#include "runtime/model/item.hpp"

#include <limits>
#include <new>
#include <vector>

#include "runtime/model/error.hpp"

namespace xsparql {
namespace {

// Allocated with room for its characters behind it.
class TextObject final : public Object {
 public:
  struct Room {
    std::size_t bytes;
  };
  static void* operator new(std::size_t size, Room room) {
    return ::operator new(size + room.bytes);
  }
  static void operator delete(void* memory, Room) { ::operator delete(memory); }
  static void operator delete(void* memory) { ::operator delete(memory); }
};
static_assert(sizeof(TextObject) == sizeof(Object));

std::uint32_t checked_size(std::string_view text) {
  if (text.size() > std::numeric_limits<std::uint32_t>::max()) {
    throw FatalError(Error("XPDY0130", "a string is longer than the limit of 4 GiB"));
  }
  return static_cast<std::uint32_t>(text.size());
}

}  // namespace

// Maps, arrays and closures can nest deeper than the stack, so past some depth objects are queued.
void Object::destroy() const {
  constexpr int deepest = 128;
  thread_local int depth = 0;
  thread_local std::vector<const Object*>* waiting = nullptr;
  if (depth < deepest) {
    ++depth;
    delete this;
    --depth;
  } else if (waiting != nullptr) {
    waiting->push_back(this);
  } else {
    std::vector<const Object*> queue{this};
    waiting = &queue;
    while (!queue.empty()) {
      const Object* next = queue.back();
      queue.pop_back();
      delete next;
    }
    waiting = nullptr;
  }
}

// Reads that overlap take the text into registers, with no loop and nothing read past its end.
Item Item::of_inline_text(Type type, std::string_view text) {
  const std::size_t size = text.size();
  const auto four_at = [&](std::size_t at) -> std::uint64_t {
    std::uint32_t four = 0;
    std::memcpy(&four, text.data() + at, sizeof four);
    return four;
  };
  const auto one_at = [&](std::size_t at) {
    return std::uint64_t{static_cast<unsigned char>(text[at])} << (8 * at);
  };
  std::uint64_t start = 0;
  std::uint64_t rest = 0;
  if (size >= 4) {
    start = four_at(0);
    rest = size >= 8 ? four_at(4) | four_at(size - 4) << (8 * (size - 8))
                     : four_at(size - 4) >> (8 * (8 - size));
  } else if (size > 0) {
    start = one_at(0) | one_at(size / 2) | one_at(size - 1);
  }
  Item item(type, Storage::inline_text, rest, static_cast<std::uint32_t>(start));
  item.change(0, in(flags_byte, size));
  return item;
}

Item Item::of_text(Type type, std::string_view text) {
  if (text.size() <= sizeof(Item) - extra_byte) return of_inline_text(type, text);
  const std::uint32_t size = checked_size(text);
  Object* object = new (TextObject::Room{size}) TextObject;
  text.copy(reinterpret_cast<char*>(object) + sizeof(Object), size);
  object->retain_first();
  return {type, Storage::counted_text, object, size};
}

Item Item::of_text(Type type, std::string_view text, const Object& owner) {
  if (!owner.is_pinned()) return of_text(type, text);
  return {type, Storage::borrowed_text, text.data(), checked_size(text)};
}

}  // namespace xsparql
