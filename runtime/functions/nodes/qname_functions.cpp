#include "runtime/functions/binding.hpp"
#include "runtime/functions/families.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/vocabulary.hpp"

namespace xsparql {
namespace {

using ElementNode = NodeOf<NodeKind::element>;

LexicalName lexical_name_argument(std::string_view text) {
  const std::optional<LexicalName> name = split_qname(text);
  if (!name) throw Error("FOCA0002", "{} is not an XML name with at most one colon", excerpt(text));
  return *name;
}

Namespaces namespaces_with_xml(const ElementNode& element) {
  Namespaces namespaces = Node(element).in_scope_namespaces();
  namespaces.bind("xml", vocabulary::xml);
  return namespaces;
}

Name fn_qname(std::optional<std::string_view> given_uri, std::string_view text) {
  const std::string_view uri = given_uri.value_or("");
  const auto [prefix, local] = lexical_name_argument(text);
  if (uri.empty() && !prefix.empty()) {
    throw Error("FOCA0002", "the name {} has a prefix but no namespace", excerpt(text));
  }
  return {uri, local, prefix};
}

std::optional<Name> fn_resolve_qname(std::optional<std::string_view> text,
                                     const ElementNode& element) {
  if (!text) return std::nullopt;
  const auto [prefix, local] = lexical_name_argument(*text);
  const Namespaces namespaces = namespaces_with_xml(element);
  const std::optional<std::string_view> uri = namespaces.find(prefix);
  if (!uri && !prefix.empty()) {
    throw Error("FONS0004", "the prefix {} is not declared on {}", prefix, describe(element));
  }
  return Name(uri.value_or(""), local, prefix);
}

std::optional<One<Type::ncname>> fn_prefix_from_qname(std::optional<Name> name) {
  if (!name || name->prefix().empty()) return std::nullopt;
  return Item::of_text(Type::ncname, name->prefix());
}

std::optional<One<Type::ncname>> fn_local_name_from_qname(std::optional<Name> name) {
  if (!name) return std::nullopt;
  return Item::of_text(Type::ncname, name->local());
}

std::optional<One<Type::any_uri>> fn_namespace_uri_from_qname(std::optional<Name> name) {
  if (!name) return std::nullopt;
  return Item::of_text(Type::any_uri, name->uri());
}

std::optional<One<Type::any_uri>> fn_namespace_uri_for_prefix(
    std::optional<std::string_view> prefix, const ElementNode& element) {
  const Namespaces namespaces = namespaces_with_xml(element);
  const std::optional<std::string_view> uri = namespaces.find(prefix.value_or(""));
  if (!uri) return std::nullopt;
  return Item::of_text(Type::any_uri, *uri);
}

Many<String> fn_in_scope_prefixes(const ElementNode& element) {
  const Namespaces namespaces = namespaces_with_xml(element);
  Sequence prefixes;
  for (const auto& [prefix, uri] : namespaces.bindings()) prefixes.push_back(Item::string(prefix));
  return prefixes;
}

}  // namespace

void add_qname_functions(FunctionLibrary& library) {
  library.add<fn_qname>({"fn:QName", "The QName with this namespace and this written name."});
  library.add<fn_resolve_qname>(
      {"fn:resolve-QName", "Reads a written name by the namespaces in scope on an element."});
  library.add<fn_prefix_from_qname>({"fn:prefix-from-QName", "The prefix of a QName, if any."});
  library.add<fn_local_name_from_qname>({"fn:local-name-from-QName", "The local part of a QName."});
  library.add<fn_namespace_uri_from_qname>(
      {"fn:namespace-uri-from-QName", "The namespace of a QName."});
  library.add<fn_namespace_uri_for_prefix>(
      {"fn:namespace-uri-for-prefix", "The namespace that a prefix stands for on an element."});
  library.add<fn_in_scope_prefixes>(
      {"fn:in-scope-prefixes", "The prefixes that are bound on an element."});
}

}  // namespace xsparql
