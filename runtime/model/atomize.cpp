#include "runtime/model/atomize.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "runtime/model/array.hpp"
#include "runtime/model/cast.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/interruption.hpp"
#include "runtime/model/term.hpp"
#include "runtime/model/tree.hpp"

namespace xsparql {
namespace {

Item node_text(Node node, Type type) {
  return Item::of_text(type, node.string_value(), node.tree());
}

Item atomize_term(const Item& term) {
  if (!term.reads_as_text()) {
    const TermView view = view_of(term);
    if (has_value_space(view.type)) {
      if (Item value = try_parse(view.text, view.type); !value.is_absent()) return value;
    }
  }
  return term_text(term, Type::untyped_atomic);
}

bool has_two_readings(Type type) { return is_term(type) || type == Type::annotation; }

// Flattens arrays, and atomizes each item that `keep` does not accept.
template <class Keep>
Sequence atomize_unless(const Sequence& items, Keep keep) {
  const auto is_done = [&](const Item& item) {
    return is_atomic(item.type()) || keep(item.type());
  };
  if (std::all_of(items.begin(), items.end(), is_done)) return items;
  Sequence values;
  for (const Item& item : items) {
    if (item.type() != Type::array) {
      values.push_back(is_done(item) ? item : atomize_item(item));
      continue;
    }
    heed_interruption();
    for (const Sequence& member : item.object<Array>().members()) {
      values.append(atomize_unless(member, keep));
    }
  }
  return values;
}

std::string describe_node(Node node) {
  switch (node.kind()) {
    case NodeKind::document: return "a document node";
    case NodeKind::element: return fmt::format("element <{}>", node.name().lexical());
    case NodeKind::attribute: return fmt::format("attribute @{}", node.name().lexical());
    case NodeKind::text: return fmt::format("text node {}", excerpt(node.string_value()));
    case NodeKind::comment: return "a comment";
    case NodeKind::processing_instruction: return "a processing instruction";
    case NodeKind::namespace_binding: return "a namespace node";
  }
  return "a node";
}

}  // namespace

Item atomize_item(const Item& item) {
  const Type type = item.type();
  if (type <= Type::any_atomic) return item;
  if (is_term(type)) return atomize_term(item);
  if (type == Type::node) {
    const Node node(item);
    const bool is_untyped = node.kind() <= NodeKind::text || node.kind() == NodeKind::attribute;
    return node_text(node, is_untyped ? Type::untyped_atomic : Type::string);
  }
  if (is_callable(type)) throw Error("FOTY0013", "{} has no atomic value", describe(item));
  return Item::untyped(item.object<Printable>().text());
}

Sequence atomize(const Sequence& items) {
  return atomize_unless(items, [](Type) { return false; });
}

Sequence atomize_keeping_terms(const Sequence& items) {
  return atomize_unless(items, has_two_readings);
}

Item single_value(const Sequence& items, std::string_view role) {
  if (items.is_single()) {
    const Item& item = items.first();
    if (item.type() <= Type::stored_term) return item;
    if (item.type() == Type::node) return atomize_item(item);
  }
  Sequence values = atomize_keeping_terms(items);
  if (values.size() > 1) {
    throw Error("XPTY0004", "{} must be at most one value, but is {}", role, describe(values));
  }
  return std::move(values).take_first();
}

Item string_item(const Item& item) {
  const Type type = item.type();
  if (is_textual(type)) return item.as_type(Type::string);
  if (is_term(type)) return term_text(item, Type::string);
  if (type == Type::node) return node_text(Node(item), Type::string);
  if (type == Type::integer && !item.has_object()) {
    const fmt::format_int digits(item.word());
    return Item::string({digits.data(), digits.size()});
  }
  return Item::string(string_of(item));
}

std::string string_of(const Item& item) {
  std::string text;
  append_string(text, item);
  return text;
}

void append_string(std::string& text, const Item& item) {
  const Type type = item.type();
  if (is_textual(type)) {
    text += item.text();
  } else if (is_atomic(type)) {
    append_canonical(text, item);
  } else if (is_term(type)) {
    text += view_of(item).text;
  } else if (type == Type::node) {
    text += Node(item).string_value();
  } else if (is_callable(type)) {
    throw Error("FOTY0014", "{} has no string value", describe(item));
  } else if (!item.is_absent()) {
    text += item.object<Printable>().text();
  }
}

void append_joined(std::string& text, const Sequence& items) {
  const Sequence values = atomize_unless(items, [](Type type) { return !is_callable(type); });
  for (const Item& value : values) {
    if (&value != values.begin()) text += ' ';
    append_string(text, value);
  }
}

bool effective_boolean_value(const Sequence& items) {
  const Item& first = items.first();
  if (first.is_absent()) return false;
  if (first.type() == Type::node) return true;
  if (items.is_single() && !is_callable(first.type())) {
    if (first.type() == Type::boolean) return first.as_boolean();
    const Item value = atomize_item(first);
    if (is_textual(value.type())) return !value.text().empty();
    if (value.type() == Type::boolean || is_numeric(value.type())) {
      return cast(value, Type::boolean).as_boolean();
    }
    // A date has no truth value, so its text is used, and that is never empty.
    if (is_term(first.type())) return true;
  }
  throw Error("FORG0006", "{} is neither true nor false", describe(items))
      .hint("use exists(...) to ask whether there is a value");
}

std::string describe(const Item& item) {
  const Type type = item.type();
  if (is_atomic(type)) return fmt::format("{} {}", type_name(type), excerpt(string_of(item)));
  if (is_term(type)) return fmt::format("the RDF term {}", excerpt(view_of(item).text));
  switch (type) {
    case Type::node: return describe_node(Node(item));
    case Type::function: return "a function";
    case Type::map: return "a map";
    case Type::array: return "an array";
    case Type::annotation: return fmt::format("the annotation {}", excerpt(string_of(item)));
    case Type::graph: return "an RDF graph";
    default: return "an empty sequence";
  }
}

std::string describe(const Sequence& items) {
  if (items.size() <= 1) return describe(items.first());
  return fmt::format("a sequence of {} items", items.size());
}

}  // namespace xsparql
