#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "runtime/model/map.hpp"
#include "runtime/model/sequence_type.hpp"

namespace xsparql {

// A function's options, by the W3C's conventions: values are converted as arguments are.
class OptionMap {
 public:
  // An absent item has no options. A map must outlive this.
  explicit OptionMap(const Item& map) : map_(map.is_absent() ? nullptr : &map.object<Map>()) {}

  // Each gives nothing if the option is not there.
  std::optional<Sequence> get(std::string_view name, const SequenceType& type) const;
  std::optional<bool> flag(std::string_view name) const;
  std::optional<std::string> text(std::string_view name) const;

 private:
  const Map* map_;
};

}  // namespace xsparql
