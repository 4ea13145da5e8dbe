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

Item Item::of_text(Type type, std::string_view text) {
  if (text.size() <= sizeof bits_.bytes) {
    Item item(type, Storage::inline_text, std::int64_t{0}, 0);
    item.bits_.inline_size = text.size() & 0xFU;
    text.copy(item.bits_.bytes.data(), text.size());
    return item;
  }
  const std::uint32_t size = checked_size(text);
  Object* object = new (TextObject::Room{size}) TextObject;
  text.copy(reinterpret_cast<char*>(object) + sizeof(Object), size);
  object->retain();
  return {type, Storage::counted_text, object, size};
}

Item Item::of_text(Type type, std::string_view text, const Object& owner) {
  if (!owner.is_pinned()) return of_text(type, text);
  return {type, Storage::borrowed_text, text.data(), checked_size(text)};
}

}  // namespace xsparql
