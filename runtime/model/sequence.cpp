#include "runtime/model/sequence.hpp"

namespace xsparql {

Sequence::Sequence(std::vector<Item> items) {
  if (items.size() < 2) {
    if (!items.empty()) head_ = std::move(items.front());
    return;
  }
  const Ref<List> list = make<List>();
  list->owned = std::move(items);
  list->view = list->owned;
  head_ = Item::of_object(Type::internal, *list);
}

Sequence::List& Sequence::growable_list(std::size_t more) {
  if (is_list()) {
    const List& list = head_.object<List>();
    // No one else can see the change.
    if (list.is_unique() && list.whole.is_absent()) return const_cast<List&>(list);
  }
  constexpr std::size_t spare = 2;
  const Ref<List> list = make<List>();
  list->owned.reserve(size() + more + spare);
  list->owned.assign(begin(), end());
  head_ = Item::of_object(Type::internal, *list);
  return *list;
}

void Sequence::push_back(Item item) {
  if (item.is_absent()) return;
  if (empty()) {
    head_ = std::move(item);
    return;
  }
  List& list = growable_list(1);
  list.owned.push_back(std::move(item));
  list.view = list.owned;
}

void Sequence::append(const Sequence& other) {
  if (other.empty()) return;
  if (empty()) {
    *this = other;
    return;
  }
  // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): it may be this sequence.
  const Sequence added = other;
  List& list = growable_list(added.size());
  list.owned.insert(list.owned.end(), added.begin(), added.end());
  list.view = list.owned;
}

Sequence Sequence::slice(std::size_t start, std::size_t count) const {
  if (count == 0) return {};
  if (count == 1) return items()[start];
  if (count == size()) return *this;
  const List& source = head_.object<List>();
  const Ref<List> part = make<List>();
  part->whole = source.whole.is_absent() ? head_ : source.whole;
  part->view = source.view.subspan(start, count);
  return Item::of_object(Type::internal, *part);
}

}  // namespace xsparql
