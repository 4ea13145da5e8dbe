#include "runtime/functions/binding.hpp"
#include "runtime/functions/documents/csv_records.hpp"
#include "runtime/functions/families.hpp"
#include "runtime/functions/shortcuts.hpp"
#include "runtime/functions/static_context.hpp"
#include "runtime/functions/syntax/casting.hpp"
#include "runtime/model/arithmetic.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/compare.hpp"
#include "runtime/model/error.hpp"

// The parts of XQuery's expression syntax that are plain functions of their operands.
namespace xsparql {
namespace {

// For an error that the compiler foresees, but that counts only if the run gets there.
Sequence raise_error(std::string_view code, std::string_view message, std::string_view hint) {
  throw Error(code, "{}", message).hint(std::string(hint));
}

std::optional<Number> negated(const std::optional<Number>& number) {
  return number ? std::optional<Number>(unary_minus(*number)) : std::nullopt;
}

std::optional<Number> unnegated(const std::optional<Number>& number) {
  return number ? std::optional<Number>(unary_plus(*number)) : std::nullopt;
}

// The number in a predicate, if that is what it gives.
Item as_position(const Sequence& predicate) {
  const Type type = predicate.first().type();
  if (!predicate.is_single() || (!is_numeric(type) && !is_term(type))) return {};
  Item value = atomize_item(predicate.first());
  return is_numeric(value.type()) ? value : Item();
}

bool predicate_holds(const Sequence& predicate, std::int64_t position) {
  const Item number = as_position(predicate);
  if (number.is_absent()) return effective_boolean_value(predicate);
  return same_value(number, Item::integer(position), nullptr);
}

// A predicate that does not read the focus is the same for every item.
Sequence filter_uniformly(Sequence items, const Sequence& predicate) {
  if (items.empty()) return items;
  const Item number = as_position(predicate);
  if (number.is_absent()) return effective_boolean_value(predicate) ? items : Sequence();
  const double position = to_double(number);
  if (!(position >= 1 && position <= static_cast<double>(items.size()))) return {};
  const auto index = static_cast<std::int64_t>(position);
  return predicate_holds(number, index) ? items[static_cast<std::size_t>(index - 1)] : Item();
}

// For a join key that holds only of single values that have a place in the order. One that fails
// passes all.
Sequence ordered_value(Sequence items) {
  const Sequence values = atomize(items);
  if (!values.is_single() || trim_space(string_of(values.first())) == "NaN")
    throw Error("", "the key is not one ordered value");
  return items;
}

Many<Node> path_origins(Sequence items) {
  for (const Item& item : items) {
    if (item.type() == Type::node) continue;
    throw Error("XPTY0019", "the left side of `/` must be nodes, but has {}", describe(item))
        .hint("use `!` to map over other values");
  }
  return items;
}

Node root_document(const Item& focus) {
  if (focus.type() != Type::node) {
    throw Error("XPTY0020", "`/` needs a node as the context item, not {}", describe(focus));
  }
  const Node root = Node(focus).root();
  if (root.kind() == NodeKind::document) return root;
  throw Error("XPDY0050", "`/` means the document node, but this tree's root is {}",
              describe(root.item()))
      .hint("start the path with `.` or a variable");
}

bool case_matches(const Call& call, const Sequence& operand, const Sequence& candidate) {
  const Item a = single_value(operand, "the operand of `switch`");
  const Item b = single_value(candidate, "the value of a `case`");
  if (a.is_absent() || b.is_absent()) return a.is_absent() && b.is_absent();
  const auto reading = [](const Item& value, const Item& other) {
    return is_term(value.type()) && is_textual(other.type()) ? string_item(value)
                                                             : atomize_item(value);
  };
  return same_value(reading(a, b), reading(b, a), call.statics.collation);
}

std::string interpolate(Rest<Sequence> parts) {
  std::string text;
  for (const Sequence& part : parts) append_joined(text, part);
  return text;
}

Many<String> to_list(const std::optional<Spelled>& value, std::int64_t member_type) {
  return value ? cast_to_list(*value, static_cast<Type>(member_type)) : Sequence();
}

One<Type::map> new_map(Rest<Sequence> keys_and_values) {
  MapBuilder map;
  for (std::size_t i = 0; i < keys_and_values.size(); i += 2) {
    const Item key = keys_and_values[i].first();
    const auto [value, is_new] = map.entry(key);
    if (!is_new) throw Error("XQDY0137", "the map has the key {} twice", describe(key));
    value = std::move(keys_and_values[i + 1]);
  }
  return std::move(map).finish();
}

One<Type::array> array_of_members(Rest<Sequence> members) {
  return array_item(
      {std::make_move_iterator(members.begin()), std::make_move_iterator(members.end())});
}

One<Type::array> array_of_items(const Sequence& items) {
  return array_item({items.begin(), items.end()});
}

void require_container(const Item& item) {
  if (item.type() == Type::map || item.type() == Type::array) return;
  throw Error("XPTY0004", "`?` needs a map or an array, but has {}", describe(item))
      .hint(item.type() == Type::node ? "select from a node with `/`" : "");
}

Sequence look_up(const Call& call, const Sequence& containers, const Many<Atomic>& keys) {
  static const SequenceType index_type = SequenceType::of(Type::integer);
  Sequence values;
  for (const Item& container : containers) {
    require_container(container);
    for (const Item& key : keys) {
      if (container.type() == Type::array) {
        Sequence index = key;
        coerce(index, index_type, {.name = Name({}, "?")});
        values.append(container.object<Array>().at(to_int64_saturated(index.first())));
      } else if (const Sequence* value = container.object<Map>().find(key)) {
        values.append(*value);
      } else {
        warn_if_column_is_missing(container.object<Map>(), key, call.context);
      }
    }
  }
  return values;
}

Sequence look_up_all(const Sequence& containers) {
  Sequence values;
  for (const Item& container : containers) {
    require_container(container);
    if (container.type() == Type::array) {
      for (const Sequence& member : container.object<Array>().members()) values.append(member);
    } else {
      container.object<Map>().for_each(
          [&](const Item&, const Sequence& value) { values.append(value); });
    }
  }
  return values;
}

Sequence load_module(std::string_view uri, Trailing<One<Type::map>>) {
  throw Error("FOQM0006", "cannot load the module {} while the program runs", excerpt(uri))
      .hint("use `import module` in the prolog");
}

One<Type::map> transform_by_xslt(const Map&) {
  throw Error("FOXT0001", "fn:transform is not supported: there is no XSLT processor");
}

}  // namespace

ShortcutPtr shortcut_to_lookup(KnownArguments arguments) {
  if (!arguments[1]->is_single()) return nullptr;
  return make_shortcut([key = arguments[1]->first()](Lent& maps, Shortcut::LongWay long_way) {
    if (!maps->is_single() || maps->first().type() != Type::map) return long_way();
    const Sequence* value = maps->first().object<Map>().find(key);
    return value == nullptr ? long_way() : *value;
  });
}

void add_expression_operators(FunctionLibrary& library) {
  library.add<raise_error>({.name = "op:raise"});
  library.add<negated>({.name = "op:-"});
  library.add<unnegated>({.name = "op:+"});
  library.add<predicate_holds>({.name = "op:predicate"});
  library.add<filter_uniformly>({.name = "op:filter"});
  library.add<ordered_value>({.name = "op:ordered"});
  library.add<path_origins>({.name = "op:nodes"});
  library.add<root_document>({.name = "op:root"});
  library.add<case_matches>({.name = "op:case"});
  library.add<interpolate>({.name = "op:interpolate"});
  library.add<to_list>({.name = "op:cast-list"});
  library.add<new_map>({.name = "op:map"});
  library.add<array_of_members>({.name = "op:array"});
  library.add<array_of_items>({.name = "op:array-of"});
  library.add<look_up>({.name = "op:lookup"});
  library.add<look_up_all>({.name = "op:lookup-all"});
  library.add<load_module>(
      {.name = "fn:load-xquery-module", .summary = "Not supported: use `import module`."});
  library.add<transform_by_xslt>({.name = "fn:transform", .summary = "Not supported."});
}

}  // namespace xsparql
