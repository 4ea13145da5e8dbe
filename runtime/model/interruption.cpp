#include "runtime/model/interruption.hpp"

#include <array>

#include "runtime/model/activity.hpp"
#include "runtime/model/supervisor.hpp"

namespace xsparql {
namespace {

std::string memory_size_text(std::uint64_t bytes) {
  constexpr std::array units{"bytes", "KiB", "MiB", "GiB", "TiB"};
  constexpr double step = 1024;
  auto size = static_cast<double>(bytes);
  std::size_t unit = 0;
  for (; size >= step && unit + 1 < units.size(); size /= step) ++unit;
  return fmt::format("{:.4g} {}", size, units.at(unit));
}

Error blame_task(const Task* task, std::string_view message) {
  if (task == nullptr) return {"", "{}", message};
  return Error("", "{}, in {}", message, task->name).at(task->span);
}

Error describe_interruption(std::string_view reason) {
  const Task* innermost = Activity::innermost_task();
  const Supervisor* supervisor = Supervisor::current();
  if (supervisor == nullptr || reason != Supervisor::over_memory_limit) {
    return blame_task(innermost, reason);
  }
  const Task* gathering = Activity::gathering_task();
  std::string hint = "--memory-limit sets the limit";
  if (gathering != nullptr) {
    const Place place = innermost->span.file->place(innermost->span.begin, innermost->span.end);
    hint +=
        fmt::format("; its input was being made at {}:{}:{}", place.file, place.line, place.column);
  }
  return blame_task(gathering != nullptr ? gathering : innermost,
                    fmt::format("{} of {}", reason, memory_size_text(supervisor->memory_limit())))
      .hint(std::move(hint));
}

}  // namespace

Interruption::Interruption(const char* reason) : FatalError(describe_interruption(reason)) {
  Supervisor* supervisor = Supervisor::current();
  if (supervisor != nullptr && supervisor->reason() != nullptr) supervisor->set_heeded();
}

void heed_interruption() {
  const Supervisor* supervisor = Supervisor::current();
  if (supervisor != nullptr && supervisor->reason() != nullptr)
    throw Interruption(supervisor->reason());
}

}  // namespace xsparql
