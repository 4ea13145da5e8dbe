#pragma once

#include "compiler/lowering/sparql/pattern_context.hpp"

namespace xsparql::lowering {

// A term of a triple pattern: a variable, what it must be, or both.
struct PatternTerm {
  std::optional<Name> name;
  std::optional<ir::Expr> required;
  bool free_if_empty = false;
};

// The triple patterns and property paths of one basic pattern, on their way to being joined.
class TripleBlock {
 public:
  TripleBlock(SourceSpan span, PatternContext& context) : span_(span), context_(context) {}

  // Triples with the same annotation name are conjoined.
  void add_triple(PatternTerm subject, PatternTerm predicate, PatternTerm object,
                  std::optional<Name> annotation);
  void add_path(const PatternTerm& subject, const ast::PropertyPath& path,
                const PatternTerm& object, std::optional<Name> annotation);
  // Joins all that was added, in an order that takes no cross product while it can avoid one.
  Solutions finish() &&;

 private:
  struct Triple {
    std::array<PatternTerm, 3> terms;
    std::optional<Name> annotation;
  };
  enum class Heading : std::uint8_t { forward, backward };
  // The ends of a path, and the name of its annotation.
  struct Ends {
    PatternTerm subject;
    PatternTerm object;
    std::optional<Name> annotation;

    Ends reversed() const { return {object, subject, annotation}; }
  };

  void expand(const ast::PropertyPath& path, const Ends& ends);
  void expand(const ast::PathLink& link, const Ends& ends);
  void expand(const ast::PathInverse& inverse, const Ends& ends);
  void expand(const ast::PathSequence& sequence, const Ends& ends);
  void expand(const ast::PathAlternative& alternative, const Ends& ends);
  void expand(const ast::PathNegation& negated, const Ends& ends);
  void expand(const ast::PathRepeat& repeat, const Ends& ends);
  Solutions alone(const ast::PropertyPath& path, const Ends& ends);
  Solutions any_link_but(const std::vector<ast::Term>& excluded, const Ends& ends);
  ir::Reach::Hop hop(const ast::PropertyPath& path, Heading heading, bool is_annotated);

  // Adds a column, and its binding if it has a name.
  ir::TermColumn column(const PatternTerm& term, std::vector<Binding>& bindings);
  Solutions match(std::span<const Triple> triples);

  SourceSpan span_;
  PatternContext& context_;
  std::vector<Triple> triples_;
  std::vector<Solutions> paths_;
};

}  // namespace xsparql::lowering
