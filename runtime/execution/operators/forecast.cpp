#include "runtime/execution/operators/forecast.hpp"

#include "runtime/model/array.hpp"

namespace xsparql::execution {

Forecast::Forecast(const Evaluator& keys, Frame& frame, Naming name, std::size_t most) {
  attempt([&] {
    keys.for_each(frame, [&](const Item& key) {
      std::optional<std::string> text = name(key.object<Array>().members());
      if (text && indexes_.try_emplace(std::move(*text), keys_.size()).second) keys_.push_back(key);
      return keys_.size() < most ? Flow::more : Flow::stop;
    });
  });
  is_sent_.resize(keys_.size());
}

Forecast::Key Forecast::operator[](std::size_t index) const {
  return keys_[index].object<Array>().members();
}

std::optional<std::size_t> Forecast::find(const std::string& name) const {
  const auto found = indexes_.find(name);
  return found == indexes_.end() ? std::nullopt : std::optional(found->second);
}

std::optional<Forecast::Range> Forecast::take_batch(std::size_t index, std::size_t batch_size) {
  std::size_t end = index;
  for (; end < keys_.size() && end - index < batch_size && !is_sent_[end]; ++end)
    is_sent_[end] = true;
  return end == index ? std::nullopt : std::optional(Range(index, end));
}

}  // namespace xsparql::execution
