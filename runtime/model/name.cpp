#include "runtime/model/name.hpp"

#include <absl/container/flat_hash_map.h>

#include <algorithm>
#include <array>
#include <deque>
#include <memory>
#include <mutex>

#include "runtime/model/characters.hpp"
#include "runtime/model/error.hpp"

namespace xsparql {
namespace {

using NameParts = std::pair<std::string_view, std::string_view>;

// Gives each pair of strings a number. Entries never move, so readers need no lock.
class NamePool {
 public:
  NamePool() { intern({}); }

  std::uint32_t intern(NameParts parts) {
    const std::scoped_lock lock(mutex_);
    if (const auto found = ids_.find(parts); found != ids_.end()) return found->second;
    const auto id = static_cast<std::uint32_t>(ids_.size());
    if (id == page_size * page_count) {
      throw FatalError(Error("XPDY0130", "more than {} distinct XML names are in use", id));
    }
    auto& page = pages_[id / page_size];
    if (!page) page = std::make_unique<Page>();
    parts = {texts_.emplace_back(parts.first), texts_.emplace_back(parts.second)};
    (*page)[id % page_size] = parts;
    ids_.emplace(parts, id);
    return id;
  }

  const NameParts& parts(std::uint32_t id) const {
    return (*pages_[id / page_size])[id % page_size];
  }

 private:
  // Together 24 bits, which is the room that a tree has for a prefix.
  static constexpr std::uint32_t page_size = 1U << 11U;
  static constexpr std::uint32_t page_count = 1U << 13U;
  using Page = std::array<NameParts, page_size>;

  std::mutex mutex_;
  absl::flat_hash_map<NameParts, std::uint32_t> ids_;
  std::deque<std::string> texts_;
  std::array<std::unique_ptr<Page>, page_count> pages_;
};

NamePool& name_pool() {
  static NamePool pool;
  return pool;
}

}  // namespace

Name::Name(std::string_view uri, std::string_view local, std::string_view prefix)
    : expanded_(name_pool().intern({uri, local})),
      prefix_(prefix.empty() ? 0 : name_pool().intern({{}, prefix})) {}

std::string_view Name::uri() const { return name_pool().parts(expanded_).first; }
std::string_view Name::local() const { return name_pool().parts(expanded_).second; }
std::string_view Name::prefix() const { return name_pool().parts(prefix_).second; }

std::string Name::lexical() const {
  return prefix_ == 0 ? std::string(local()) : fmt::format("{}:{}", prefix(), local());
}

std::string Name::display() const {
  return prefix_ != 0 || uri().empty() ? lexical() : fmt::format("Q{{{}}}{}", uri(), local());
}

std::optional<LexicalName> split_qname(std::string_view text) {
  const std::size_t colon = text.find(':');
  LexicalName name{.local = text};
  if (colon != std::string_view::npos) {
    name = {text.substr(0, colon), text.substr(colon + 1)};
    if (!is_ncname(name.prefix)) return std::nullopt;
  }
  return is_ncname(name.local) ? std::optional(name) : std::nullopt;
}

std::optional<BracedName> split_braced_name(std::string_view text) {
  if (!text.starts_with("Q{")) return std::nullopt;
  const std::size_t close = text.find_first_of("{}", 2);
  if (close == std::string_view::npos || text[close] != '}') return std::nullopt;
  const BracedName name{text.substr(2, close - 2), text.substr(close + 1)};
  return is_ncname(name.local) ? std::optional(name) : std::nullopt;
}

void Namespaces::bind(std::string_view prefix, std::string_view uri) {
  for (Binding& binding : bindings_) {
    if (binding.first != prefix) continue;
    binding.second = uri;
    return;
  }
  bindings_.emplace_back(prefix, uri);
}

void Namespaces::unbind(std::string_view prefix) {
  std::erase_if(bindings_, [&](const Binding& binding) { return binding.first == prefix; });
}

std::optional<std::string_view> Namespaces::find(std::string_view prefix) const {
  for (const Binding& binding : bindings_) {
    if (binding.first == prefix) return binding.second;
  }
  return std::nullopt;
}

}  // namespace xsparql
