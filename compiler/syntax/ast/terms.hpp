#pragma once

#include <cstdint>
#include <vector>

#include "compiler/syntax/ast/tree.hpp"

// RDF terms, triples and templates. Patterns and templates share them.
namespace xsparql::ast {

// `<iri>` or `<{e}>`, not yet resolved against the base. `a`, `()` and the parts of collections
// become absolute IRIs.
struct IriRef {
  Text iri;
};

// `p:name`, `p:{e}`, `{e}:name`, `{e}:{e}`.
struct PrefixedName {
  Text prefix;
  Text local;
};

// `_:b`, `_:b{e}`, `_:{e}`.
struct BlankNode {
  std::string label;
  std::optional<Expr> key;
};

// `[]`, `[ p o ]` or a collection's cell. The number is unique in the module.
struct AnonymousNode {
  std::uint32_t number = 0;
};

struct TermVariable {
  Name name;
};

// A bare number or boolean keeps its spelling, sign included, and gets its XSD datatype. (Booleans
// are put in lower case.) `{e}@l` and `{e}^^T` are literals with a computed lexical form.
struct RdfLiteral {
  Text lexical;
  std::optional<Text> language;
  std::optional<Term> datatype;
};

// `{e}` alone.
struct ComputedTerm {
  Expr value;
};

struct TermNode {
  std::variant<IriRef, PrefixedName, BlankNode, AnonymousNode, TermVariable, RdfLiteral,
               ComputedTerm>
      form;
};

// What follows a statement's dot. Its domain reads it, so here it is only source text with holes:
// `[{$from}, 2012]` is "[", the expression, ", 2012]". A lone `?l` is one TermVariable part.
struct Annotation {
  SourceSpan span;
  std::vector<std::variant<std::string, TermVariable, ComputedTerm>> parts;
};

struct PathLink {
  Term predicate;
};
struct PathInverse {
  PropertyPath path;
};
struct PathSequence {
  std::vector<PropertyPath> steps;
};
struct PathAlternative {
  std::vector<PropertyPath> choices;
};
struct PathRepeat {
  enum class Times : std::uint8_t { zero_or_one, zero_or_more, one_or_more };
  PropertyPath path;
  Times times;
};
// `!(a | ^b)`.
struct PathNegation {
  std::vector<Term> forward;
  std::vector<Term> inverse;
};

struct PropertyPathNode {
  std::variant<PathLink, PathInverse, PathSequence, PathAlternative, PathRepeat, PathNegation> form;
};

// `;`, `,`, `[ ]` and collections are spelt out into triples, a parent's before its children's.
struct Triple {
  Term subject;
  std::variant<Term, PropertyPath> predicate;  // A path only if it is more than one link.
  Term object;
  std::optional<Term> graph;  // A template's fourth term, or the GRAPH block around it.
};

// The triples up to one dot.
struct Statement {
  std::vector<Triple> triples;
  std::optional<Annotation> annotation;
};

// An expression in place of a statement adds the graphs that it yields.
struct Template {
  SourceSpan span;
  std::vector<std::variant<Statement, Expr>> parts;
};

}  // namespace xsparql::ast
