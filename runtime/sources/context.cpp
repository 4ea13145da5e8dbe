#include "runtime/sources/context.hpp"

#include <array>
#include <chrono>
#include <ctime>

#include "runtime/model/cast.hpp"
#include "runtime/model/interruption.hpp"
#include "runtime/model/term.hpp"

namespace xsparql {
namespace {

Item current_instant() {
  using std::chrono::system_clock;
  const auto now = std::chrono::floor<std::chrono::milliseconds>(system_clock::now());
  const std::time_t seconds = system_clock::to_time_t(now);
  std::tm utc{};
  gmtime_r(&seconds, &utc);
  std::array<char, 32> text{};
  const std::size_t size = std::strftime(text.data(), text.size(), "%FT%T", &utc);
  return try_parse(fmt::format("{}.{:03}Z", std::string_view(text.data(), size),
                               now.time_since_epoch().count() % 1000),
                   Type::date_time_stamp);
}

}  // namespace

Context::Context(Services services) : services_(std::move(services)), now_(current_instant()) {}

Context::~Context() = default;

void Context::warn(const Error& warning) const {
  if (services_.log) services_.log(warning.render("warning"));
}

void Context::pin(const Object& object) {
  if (object.is_pinned()) return;
  pinned_.emplace_back(&object);
  object.pin();
}

// A program chooses labels too, with `_:{e}`. keyed_blank() keeps those out of this shape.
Item Context::fresh_blank() { return blank_item(fmt::format("g_-{}", ++blanks_)); }

std::string Context::fresh_label_prefix() { return fmt::format("s{}_-", ++label_prefixes_); }

std::size_t Context::next_state_index() {
  static std::atomic<std::size_t> count{0};
  return count++;
}

void Context::throw_interruption() const {
  throw Interruption(interruption_.load(std::memory_order_relaxed));
}

}  // namespace xsparql
