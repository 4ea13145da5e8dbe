#pragma once

#include <map>

#include "compiler/mappings/mapping.hpp"

namespace xsparql::mappings {

// What YARRRML writes inside its strings: prefixed names, references, and calls on one line.
class YarrrmlText {
 public:
  // It starts with the prefixes that need no declaration.
  YarrrmlText();

  void bind_prefix(std::string_view prefix, std::string_view iri) { prefixes_.bind(prefix, iri); }
  void bind_external(const std::string& name, std::string value) {
    external_[name] = std::move(value);
  }

  std::string expand(std::string_view name) const;
  // A constant, a reference or a template, with the values of external references put in.
  Expression expression(std::string_view written, TermType escapes_for) const;
  // Of text that may hold external references, but no others.
  std::string plain(std::string_view text) const;
  // `name`, or `name(parameter = value, ...)`.
  Expression call(std::string_view text) const;
  // A parameter with no prefix is in its function's namespace.
  std::string parameter(std::string_view name, const Expression& call) const;

 private:
  const std::string* find_external(std::string_view reference) const;

  Namespaces prefixes_;
  std::map<std::string, std::string, std::less<>> external_;
};

// Takes a suffix such as `~iri` off a text, and gives the term type that it names.
std::optional<TermType> take_type_suffix(std::string& text);
std::optional<TermType> term_type_named(std::string_view name);

}  // namespace xsparql::mappings
