#pragma once

#include <compare>
#include <optional>
#include <string>
#include <string_view>

namespace xsparql {

// An order on strings. Code point order, the default, is a null pointer and not one of these.
class Collation {
 public:
  struct Match {
    std::size_t begin;  // In bytes.
    std::size_t end;
  };
  enum class Anchor : std::uint8_t { anywhere, start, end };

  virtual ~Collation() = default;
  virtual std::weak_ordering compare(std::string_view left, std::string_view right) const = 0;
  // Bytes that order as the strings do.
  virtual std::string key(std::string_view text) const = 0;
  // The first minimal match.
  virtual std::optional<Match> find(std::string_view text, std::string_view part,
                                    Anchor anchor) const = 0;
};

// The collation that an absolute URI names, or nothing. It lasts as long as the process.
std::optional<const Collation*> find_collation(std::string_view uri);

// Lets a host give a collation a second URI, for the whole process. Throws FOCH0002 if `uri` names
// no collation.
void add_collation_alias(std::string_view alias, std::string_view uri);

}  // namespace xsparql
