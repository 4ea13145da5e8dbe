#include "runtime/functions/documents/option_map.hpp"

#include "runtime/model/atomize.hpp"
#include "runtime/model/coercion.hpp"
#include "runtime/model/error.hpp"

namespace xsparql {

std::optional<Sequence> OptionMap::get(std::string_view name, const SequenceType& type) const {
  const Sequence* given = map_ == nullptr ? nullptr : map_->find(Item::string(name));
  if (given == nullptr) return std::nullopt;
  Sequence value = *given;
  try {
    coerce(value, type, {});
  } catch (const FatalError&) {
    throw;
  } catch (const Error& error) {
    throw Error(error.code(), "the option \"{}\" must be {}, but is {}", name, type.display(),
                describe(*given));
  }
  return value;
}

std::optional<bool> OptionMap::flag(std::string_view name) const {
  const std::optional<Sequence> value = get(name, SequenceType::of(Type::boolean));
  return value ? std::optional(value->first().as_boolean()) : std::nullopt;
}

std::optional<std::string> OptionMap::text(std::string_view name) const {
  const std::optional<Sequence> value = get(name, SequenceType::of(Type::string));
  return value ? std::optional(std::string(value->first().text())) : std::nullopt;
}

}  // namespace xsparql
