#pragma once

#include <type_traits>

#include "runtime/functions/library.hpp"

namespace xsparql {

// An AggregateFunction::start. `Fold` is an Accumulator that is made from the separator, or from
// nothing.
template <class Fold>
std::unique_ptr<Accumulators> accumulate_with(std::string_view separator) {
  class Folds final : public Accumulators {
   public:
    explicit Folds(std::string_view separator) : separator_(separator) {}

    void add_group() override {
      if constexpr (std::is_default_constructible_v<Fold>) {
        folds_.emplace_back();
      } else {
        folds_.emplace_back(separator_);
      }
    }
    Accumulator& of(std::size_t group) override { return folds_[group]; }

   private:
    std::string_view separator_;
    std::deque<Fold> folds_;
  };
  return std::make_unique<Folds>(separator);
}

}  // namespace xsparql
