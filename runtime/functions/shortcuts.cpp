#include "runtime/functions/shortcuts.hpp"

#include <algorithm>
#include <array>

namespace xsparql {
namespace {

struct ShortcutEntry {
  std::string_view function;
  std::size_t varying;  // The argument that is not constant.
  ShortcutPtr (*make)(KnownArguments);
};

constexpr std::array<ShortcutEntry, 10> shortcut_entries{{
    {"op:field", 0, shortcut_to_field},
    {"op:lookup", 0, shortcut_to_lookup},
    {"op:iri-in", 1, shortcut_to_iri_in},
    {"op:typed-literal", 0, shortcut_to_typed_literal},
    {"op:template", 1, shortcut_to_template},
    {"op:iri-template", 1, shortcut_to_template},
    {"op:uri-template", 1, shortcut_to_template},
    {"op:template-iris", 1, shortcut_to_safe_template},
    {"op:iris", 0, shortcut_to_mapped_iris},
    {"op:typed-literals", 0, shortcut_to_mapped_literals},
}};

}  // namespace

ShortcutPtr find_shortcut(const Builtin& function, KnownArguments arguments) {
  if (std::count(arguments.begin(), arguments.end(), nullptr) != 1) return nullptr;
  for (const ShortcutEntry& entry : shortcut_entries) {
    if (entry.function == function.declaration.name && entry.varying < arguments.size() &&
        arguments[entry.varying] == nullptr) {
      return entry.make(arguments);
    }
  }
  return nullptr;
}

}  // namespace xsparql
