#pragma once

#include "compiler/syntax/ast/types.hpp"
#include "runtime/functions/static_context.hpp"
#include "runtime/model/sequence_type.hpp"

// From names as they are written to the names that they mean.
namespace xsparql::analysis {

// A name with no prefix is in `default_namespace`.
Name resolve_name(const ast::Name& name, const StaticContext& statics,
                  std::string_view default_namespace = {});
// For element and type names.
Name resolve_element_name(const ast::Name& name, const StaticContext& statics);
// With no kind, as in `catch`, it tests any name.
NodeTest resolve_name_test(const ast::NameTest& test, std::optional<NodeKind> kind,
                           const StaticContext& statics);

// Whether it is in XML Schema's namespace, with or without the `#` that RDF adds.
bool is_schema_name(Name name);
// Whether programs may not declare functions or annotations in it.
bool is_reserved_namespace(std::string_view uri);

// What to do about a prefix that is not declared.
std::string prefix_hint(std::string_view prefix, const Namespaces& known,
                        std::string_view declaration);

enum class Visibility : std::uint8_t { unstated, is_public, is_private };
// Checks `%name` modifiers. Stating a visibility twice is an error with the given code.
Visibility read_modifiers(const std::vector<ast::Modifier>& modifiers, const StaticContext& statics,
                          std::string_view repeat_code);

}  // namespace xsparql::analysis
