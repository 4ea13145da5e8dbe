#include "compiler/analysis/names.hpp"

#include "runtime/model/characters.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/vocabulary.hpp"

namespace xsparql::analysis {

std::string prefix_hint(std::string_view prefix, const Namespaces& known,
                        std::string_view declaration) {
  std::vector<std::string> prefixes;
  for (const auto& binding : known.bindings()) prefixes.push_back(binding.first);
  const std::string nearest = suggest(prefix, prefixes);
  return nearest.empty() ? fmt::format("add `{}` at the top", declaration) : nearest;
}

Name resolve_name(const ast::Name& name, const StaticContext& statics,
                  std::string_view default_namespace) {
  if (name.uri) {
    const std::string uri = collapse_space(*name.uri);
    if (uri == vocabulary::xmlns)
      throw Error("XQST0070", "the namespace {} is reserved", uri).at(name.span);
    return {uri, name.local};
  }
  if (name.prefix.empty()) return {default_namespace, name.local};
  const std::optional<std::string_view> uri = statics.namespaces.find(name.prefix);
  if (!uri) {
    throw Error("XPST0081", "unknown prefix {}", name.prefix)
        .at(name.span)
        .hint(prefix_hint(name.prefix, statics.namespaces,
                          fmt::format("declare namespace {} = \"URI\";", name.prefix)));
  }
  return {*uri, name.local, name.prefix};
}

Name resolve_element_name(const ast::Name& name, const StaticContext& statics) {
  return resolve_name(name, statics, statics.namespaces.find("").value_or(""));
}

NodeTest resolve_name_test(const ast::NameTest& test, std::optional<NodeKind> kind,
                           const StaticContext& statics) {
  NodeTest resolved{
      .kind = kind, .tests_namespace = !test.any_namespace, .tests_local = !test.any_local};
  if (test.any_namespace) {
    resolved.name = Name({}, test.name.local);
  } else {
    resolved.name = kind == NodeKind::attribute ? resolve_name(test.name, statics)
                                                : resolve_element_name(test.name, statics);
  }
  return resolved;
}

bool is_schema_name(Name name) {
  return name.uri() == vocabulary::xs || name.uri() == vocabulary::xsd;
}

bool is_reserved_namespace(std::string_view uri) {
  namespace v = vocabulary;
  return uri == v::xml || uri == v::xs || uri == v::xsi || uri == v::fn || uri == v::math ||
         uri == v::map || uri == v::array || uri == v::xquery;
}

Visibility read_modifiers(const std::vector<ast::Modifier>& modifiers, const StaticContext& statics,
                          std::string_view repeat_code) {
  Visibility visibility = Visibility::unstated;
  for (const ast::Modifier& modifier : modifiers) {
    const Name name = resolve_name(modifier.name, statics, vocabulary::xquery);
    if (!is_reserved_namespace(name.uri())) continue;
    if (name.uri() != vocabulary::xquery ||
        (name.local() != "public" && name.local() != "private")) {
      throw Error("XQST0045", "%{} is in a reserved namespace", name.lexical())
          .at(modifier.name.span);
    }
    if (visibility != Visibility::unstated) {
      throw Error(repeat_code, "only one of %public and %private may be given")
          .at(modifier.name.span);
    }
    visibility = name.local() == "public" ? Visibility::is_public : Visibility::is_private;
  }
  return visibility;
}

}  // namespace xsparql::analysis
