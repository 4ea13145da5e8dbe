#include "runtime/functions/binding.hpp"
#include "runtime/functions/families.hpp"
#include "runtime/functions/static_context.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/vocabulary.hpp"

// The names of computed nodes.
namespace xsparql {
namespace {

std::string_view name_text(const Item& value) {
  if (is_string(value.type()) || value.type() == Type::untyped_atomic)
    return trim_space(value.text());
  throw Error("XPTY0004", "the name of a node cannot be {}", describe(value));
}

Name computed_name(const Item& value, const Namespaces& namespaces, NodeKind kind) {
  if (value.type() == Type::qname) return qname_of(value);
  const std::string_view text = name_text(value);
  if (const auto braced = split_braced_name(text))
    return {collapse_space(braced->uri), braced->local};
  const std::optional<LexicalName> name = split_qname(text);
  if (!name) throw Error("XQDY0074", "{} is not an XML name", excerpt(text));
  if (name->prefix.empty() && kind == NodeKind::attribute) return {{}, name->local};
  const std::optional<std::string_view> uri = namespaces.find(name->prefix);
  if (!uri && !name->prefix.empty()) {
    throw Error("XQDY0074", "the prefix of {} is not declared", excerpt(text));
  }
  return {uri.value_or(""), name->local, name->prefix};
}

bool is_reserved_name(Name name) {
  return name.prefix() == "xmlns" || name.uri() == vocabulary::xmlns ||
         (name.prefix() == "xml") != (name.uri() == vocabulary::xml);
}

Name element_name(const Call& call, const Spelled& value) {
  const Name name = computed_name(value, call.statics.namespaces, NodeKind::element);
  if (is_reserved_name(name)) throw Error("XQDY0096", "no element can be named {}", name.display());
  return name;
}

Name attribute_name(const Call& call, const Spelled& value) {
  Name name = computed_name(value, call.statics.namespaces, NodeKind::attribute);
  if (name.prefix().empty() && !name.uri().empty()) {
    name = {name.uri(), name.local(), name.uri() == vocabulary::xml ? "xml" : "ns0"};
  }
  if (is_reserved_name(name) || (name.uri().empty() && name.local() == "xmlns")) {
    throw Error("XQDY0044", "no attribute can be named {}", name.display());
  }
  return name;
}

Name instruction_target(const Spelled& value) {
  const std::string_view text = name_text(value);
  if (!is_ncname(text)) {
    throw Error("XQDY0041", "{} cannot be the target of a processing instruction", excerpt(text));
  }
  if (equal_ignoring_ascii_case(text, "xml")) {
    throw Error("XQDY0064", "the processing instruction {} is reserved", excerpt(text));
  }
  return {{}, text};
}

Name namespace_prefix(const std::optional<Spelled>& value) {
  const std::string_view text = value ? name_text(*value) : "";
  if (!text.empty() && !is_ncname(text))
    throw Error("XQDY0074", "{} is not a prefix", excerpt(text));
  return {{}, text};
}

}  // namespace

void add_node_name_operators(FunctionLibrary& library) {
  library.add<element_name>({.name = "op:element-name"});
  library.add<attribute_name>({.name = "op:attribute-name"});
  library.add<instruction_target>({.name = "op:target-name"});
  library.add<namespace_prefix>({.name = "op:prefix-name"});
}

}  // namespace xsparql
