#include "runtime/model/activity.hpp"

#include <algorithm>
#include <array>

namespace xsparql {

const Task* Activity::innermost_task() {
  const Activity* activity = innermost_;
  while (activity != nullptr &&
         (activity->task_ == nullptr || activity->task_->span.file == nullptr)) {
    activity = activity->outer_;
  }
  return activity == nullptr ? nullptr : activity->task_;
}

const Task* Activity::gathering_task() {
  constexpr std::size_t farthest = 64;
  std::array<const void*, farthest> inner{};
  const Activity* activity = innermost_;
  for (const void*& identity : inner) {
    if (activity == nullptr || activity->task_ == nullptr) break;
    const Task& task = *std::exchange(activity, activity->outer_)->task_;
    if (task.gathers_from != nullptr && task.span.file != nullptr &&
        std::find(inner.begin(), inner.end(), task.gathers_from) != inner.end()) {
      return &task;
    }
    identity = task.identity;
  }
  return nullptr;
}

}  // namespace xsparql
