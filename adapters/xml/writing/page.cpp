#include "adapters/xml/writing/page.hpp"

namespace xsparql::xml {
namespace {

template <class T>
void drop_front(FlatArray<T>& values, std::size_t count) {
  if (count == 0) return;
  std::copy(values.begin() + count, values.end(), values.begin());
  values.truncate(values.size() - count);
}

}  // namespace

void Page::finish() {
  settle(text_.size());
  if (wants_final_newline_ && last_sent_ != '\n') send("\n");
  encoder_.finish();
}

// Sends about this many bytes, with the breaks among them.
void Page::settle(std::size_t size) {
  constexpr std::size_t spaces_per_level = 2;
  // Else the size of the output would be quadratic in the depth.
  constexpr std::size_t deepest_level = 100;
  const std::string_view text(text_.data(), text_.size());
  std::size_t done = 0;
  std::size_t count = 0;
  indented_.truncate(0);
  for (; count < breaks_.size() && breaks_[count].offset <= size; ++count) {
    const Break& next = breaks_[count];
    indented_.append(text.substr(done, next.offset - done));
    indented_.push_back('\n');
    const std::size_t spaces = spaces_per_level * std::min(next.level, deepest_level);
    std::memset(indented_.extend(spaces), ' ', spaces);
    done = next.offset + next.replaced;
  }
  size = std::max(size, done);
  send({indented_.data(), indented_.size()});
  send(text.substr(done, size - done));

  drop_front(text_, size);
  drop_front(breaks_, count);
  settled_breaks_ += count;
  for (Break& kept : breaks_) kept.offset -= size;
}

void Page::send(std::string_view text) {
  if (text.empty()) return;
  encoder_.write(text);
  last_sent_ = text.back();
}

}  // namespace xsparql::xml
