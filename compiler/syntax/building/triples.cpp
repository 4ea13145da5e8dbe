// RDF terms, property paths, triples, annotations and templates.

#include "compiler/syntax/building/builders.hpp"
#include "compiler/syntax/escapes.hpp"
#include "runtime/model/characters.hpp"

namespace xsparql::syntax {
namespace {

using SiteUse = TripleSite::Use;

ast::Term rdf_term(SourceSpan where, std::string_view local) {
  return {where, ast::IriRef{fmt::format("http://www.w3.org/1999/02/22-rdf-syntax-ns#{}", local)}};
}

ast::Term implied_datatype(SourceSpan where, std::size_t token) {
  std::string_view local = "boolean";
  if (token == Tokens::RDF_INTEGER) local = "integer";
  if (token == Tokens::RDF_DECIMAL) local = "decimal";
  if (token == Tokens::RDF_DOUBLE) local = "double";
  return {where, ast::IriRef{fmt::format("http://www.w3.org/2001/XMLSchema#{}", local)}};
}

ast::Annotation annotation_at(const TripleSite& site, TreeReader reader,
                              Rules::AnnotationContext* rule) {
  ast::Annotation annotation = build_annotation(reader, rule);
  const bool is_constant =
      annotation.parts.size() == 1 && std::holds_alternative<std::string>(annotation.parts.front());
  if (site.is_data() && !is_constant) throw reader.error(rule, "DATA cannot hold a variable");
  return annotation;
}

class TermBuilder : public TreeReader {
 public:
  explicit TermBuilder(TreeReader reader) : TreeReader(reader) {}

  ast::Term literal(Rules::RdfLiteralContext* rule) const {
    const std::string_view written = source(rule->start);
    const std::size_t token = first_token(rule);
    if (token == Tokens::RDF_STRING) return suffixed(rule, decode_rdf_string(text(), written));
    const bool is_boolean = token == Tokens::TRUE_WORD || token == Tokens::FALSE_WORD;
    std::string lexical = is_boolean ? ascii_lower(written) : std::string(written);
    if (rule->datatype() == nullptr) {
      return {span(rule), ast::RdfLiteral{.lexical = std::move(lexical),
                                          .datatype = implied_datatype(span(rule), token)}};
    }
    if (text().is_sparql()) throw error(rule, "only a string in quotes takes a datatype");
    return suffixed(rule, std::move(lexical));
  }

  ast::Term computed(Rules::ComputedTermContext* rule) const {
    if (auto* iri = rule->computedIri()) return computed_iri(iri);
    if (auto* label = rule->computedLabel()) {
      return {span(rule), ast::BlankNode{.key = build_enclosed(*this, label)}};
    }
    if (first_token(rule) == Tokens::LABEL_PART) {
      return {span(rule), ast::BlankNode{decode_rdf_name(text(), source(rule->start).substr(2)),
                                         build_enclosed(*this, rule->embeddedExpr())}};
    }
    if (rule->language() == nullptr && rule->datatype() == nullptr) return embedded(rule);
    return suffixed(rule, build_enclosed(*this, rule->embeddedExpr()));
  }

  ast::Term link(Rules::LinkContext* rule) const {
    return rule->iri() == nullptr ? rdf_term(span(rule), "type") : build_term(*this, rule->iri());
  }

  ast::PropertyPath path(Rules::PropertyPathContext* rule) const {
    auto choices = build_each(rule->pathSequence(), [&](auto* part) { return sequence(part); });
    if (choices.size() == 1) return choices.front();
    return {span(rule), ast::PathAlternative{std::move(choices)}};
  }

 private:
  template <class Literal>
  ast::Term suffixed(Literal* rule, ast::Text lexical) const {
    return {
        span(rule),
        ast::RdfLiteral{std::move(lexical),
                        build_if(rule->language(), [&](auto* part) { return language(part); }),
                        build_if(rule->datatype(), [&](auto* part) { return datatype(part); })}};
  }

  ast::Text language(Rules::LanguageContext* rule) const {
    if (auto* computed = rule->embeddedExpr()) return build_enclosed(*this, computed);
    const std::string_view tag = source(rule->stop).substr(rule->start == rule->stop ? 1 : 0);
    const auto is_allowed = [](unsigned char c) {
      return c == '-' || (c < 0x80 && std::isalnum(c));
    };
    if (!std::all_of(tag.begin(), tag.end(), is_allowed)) {
      throw error(rule, "a language tag has only ASCII letters, digits and hyphens");
    }
    return std::string(tag);
  }

  ast::Term datatype(Rules::DatatypeContext* rule) const {
    if (auto* iri = rule->iri()) return build_term(*this, iri);
    if (auto* iri = rule->computedIri()) return computed_iri(iri);
    return embedded(rule);
  }

  // `{e}`, `{e}:name` or `{e}:{e}`.
  template <class Embedding>
  ast::Term embedded(Embedding* rule) const {
    const SourceSpan where = span(rule->embeddedExpr()->start, rule->stop);
    ast::Expr value = build_enclosed(*this, rule->embeddedExpr());
    Rules::LocalPartContext* local = rule->localPart();
    if (local == nullptr) return {where, ast::ComputedTerm{std::move(value)}};
    if (auto* computed = local->embeddedExpr()) {
      return {where, ast::PrefixedName{std::move(value), build_enclosed(*this, computed)}};
    }
    return {where,
            ast::PrefixedName{std::move(value), decode_rdf_name(text(), source(local).substr(1))}};
  }

  ast::Term computed_iri(Rules::ComputedIriContext* rule) const {
    if (auto* iri = rule->iriExpr()) return {span(rule), ast::IriRef{build_enclosed(*this, iri)}};
    std::string_view prefix = source(rule->start);
    prefix.remove_suffix(1);
    return {span(rule), ast::PrefixedName{decode_rdf_name(text(), prefix),
                                          build_enclosed(*this, rule->embeddedExpr())}};
  }

  ast::PropertyPath sequence(Rules::PathSequenceContext* rule) const {
    auto steps = build_each(rule->pathStep(), [&](auto* part) { return step(part); });
    if (steps.size() == 1) return steps.front();
    return {span(rule), ast::PathSequence{std::move(steps)}};
  }

  ast::PropertyPath step(Rules::PathStepContext* rule) const {
    using Times = ast::PathRepeat::Times;
    ast::PropertyPath step = bare_step(rule);
    if (rule->times != nullptr) {
      Times times = Times::zero_or_one;
      if (rule->times->getType() == Tokens::Star) times = Times::zero_or_more;
      if (rule->times->getType() == Tokens::Plus) times = Times::one_or_more;
      step = {span(rule), ast::PathRepeat{std::move(step), times}};
    }
    if (first_token(rule) != Tokens::Caret) return step;
    return {span(rule), ast::PathInverse{std::move(step)}};
  }

  ast::PropertyPath bare_step(Rules::PathStepContext* rule) const {
    if (auto* one = rule->link()) return {span(one), ast::PathLink{link(one)}};
    if (auto* inner = rule->propertyPath()) return path(inner);
    ast::PathNegation negation;
    for (auto* excluded : rule->excludedLink()) {
      auto& links = first_token(excluded) == Tokens::Caret ? negation.inverse : negation.forward;
      links.push_back(link(excluded->link()));
    }
    return {span(rule), std::move(negation)};
  }
};

// Spells out the triples of one statement.
class StatementBuilder : public TermBuilder {
 public:
  StatementBuilder(TreeReader reader, const TripleSite& site) : TermBuilder(reader), site_(site) {}

  ast::Statement statement(Rules::TriplesContext* rule) && {
    Rules::NodeContext* first = rule->node();
    const ast::Term subject = node(first, Position::subject);
    if (auto* properties = rule->properties()) check_apart(first, properties);
    expand(first, subject);
    if (auto* only = rule->property()) add_property(subject, only);
    add_properties(subject, rule->properties());
    if (triples_.empty()) {
      throw error(first, "a predicate and an object must follow {}", excerpt(source(first)));
    }
    const auto annotation = [&](auto* part) { return annotation_at(site_, *this, part); };
    return {std::move(triples_), build_if(rule->annotation(), annotation)};
  }

 private:
  enum class Position : std::uint8_t { subject, object, other };

  // `:order{$id}` is two terms by the grammar, but is meant as one.
  void check_apart(Rules::NodeContext* name, antlr4::ParserRuleContext* next) const {
    if (first_token(name) != Tokens::PREFIXED_NAME || first_token(next) != Tokens::EMBED_OPEN ||
        span(name).end != span(next).begin) {
      return;
    }
    const std::string_view written = source(name);
    const std::size_t local = written.find(':') + 1;
    throw error(name, "a local name is either written out or computed, not both")
        .hint(fmt::format(R"(write {}{{"{}" || ...}}, or put a space between two terms)",
                          written.substr(0, local), written.substr(local)));
  }

  void add_properties(const ast::Term& subject, Rules::PropertiesContext* rule) {
    if (rule == nullptr) return;
    for (auto* property : rule->property()) add_property(subject, property);
  }

  void add_property(const ast::Term& subject, Rules::PropertyContext* rule) {
    const std::variant<ast::Term, ast::PropertyPath> predicate = verb(rule->verb());
    for (Rules::ObjectContext* part : rule->object()) {
      const ast::Term object = node(part->node(), Position::object);
      if (part->term() != nullptr) check_apart(part->node(), part->term());
      const auto graph =
          part->term() == nullptr ? site_.graph : term(part->term(), Position::other);
      triples_.push_back({subject, predicate, object, graph});
      expand(part->node(), object);
    }
  }

  // Adds the triples inside `[ ]` or `( )`.
  void expand(Rules::NodeContext* rule, ast::Term cell) {
    if (first_token(rule) == Tokens::LeftBracket) add_properties(cell, rule->properties());
    if (first_token(rule) != Tokens::LeftParen) return;
    const std::vector<Rules::NodeContext*> members = rule->node();
    for (Rules::NodeContext* member : members) {
      const SourceSpan where = span(member);
      const ast::Term value = node(member, Position::object);
      ast::Term rest = member == members.back() ? rdf_term(where, "nil") : anonymous(member);
      triples_.push_back({cell, rdf_term(where, "first"), value, site_.graph});
      triples_.push_back({cell, rdf_term(where, "rest"), rest, site_.graph});
      expand(member, value);
      cell = std::move(rest);
    }
  }

  std::variant<ast::Term, ast::PropertyPath> verb(Rules::VerbContext* rule) const {
    auto* written = rule->propertyPath();
    if (written == nullptr) {
      auto* part = rule->computedTerm();
      return part == nullptr ? variable(rule->VARIABLE()) : checked(part, Position::other);
    }
    ast::PropertyPath route = path(written);
    const auto* link = route.as<ast::PathLink>();
    const bool is_plain = written->start == written->stop;
    if (!is_plain && site_.use != SiteUse::pattern) {
      throw error(rule, "a property path can only be matched, so it cannot stand here");
    }
    if (link != nullptr) return link->predicate;
    return route;
  }

  ast::Term node(Rules::NodeContext* rule, Position position) const {
    if (auto* part = rule_as<Rules::TermContext>(rule->children[0])) return term(part, position);
    const bool is_nil = first_token(rule) == Tokens::LeftParen && rule->children.size() == 2;
    return is_nil ? rdf_term(span(rule), "nil") : anonymous(rule);
  }

  ast::Term term(Rules::TermContext* rule, Position position) const {
    switch (first_token(rule)) {
      case Tokens::VARIABLE: return variable(rule->VARIABLE());
      case Tokens::BLANK_LABEL: return labelled(rule);
      case Tokens::IRI:
      case Tokens::PREFIXED_NAME: return build_term(*this, rule->iri());
      default: break;
    }
    if (auto* part = rule->rdfLiteral()) return literal(part);
    return checked(rule->computedTerm(), position);
  }

  ast::Term checked(Rules::ComputedTermContext* rule, Position position) const {
    if (site_.use != SiteUse::construct &&
        (position != Position::object || first_token(rule) != Tokens::EMBED_OPEN)) {
      throw error(rule, "in a pattern, only an object can be computed, as {{expression}}")
          .hint("bind the value with \"let\", and use the variable here");
    }
    ast::Term term = computed(rule);
    const auto* value = term.as<ast::ComputedTerm>();
    const auto* loop = value == nullptr ? nullptr : value->value.as<ast::FlworExpr>();
    if (loop != nullptr && std::holds_alternative<ast::Template>(loop->result)) {
      throw error(rule->start, "this gives a graph, which cannot be a term of a triple")
          .hint("to add its triples, set it apart with a \".\" before and after");
    }
    return term;
  }

  ast::Term variable(antlr4::tree::TerminalNode* token) const {
    if (site_.is_data()) {
      throw error(token, "DATA cannot hold a variable")
          .hint("leave out DATA, and add a WHERE part");
    }
    return build_term(*this, token);
  }

  ast::Term anonymous(antlr4::ParserRuleContext* rule) const {
    check_blank_node(rule);
    return {span(rule), new_anonymous_node()};
  }

  ast::Term labelled(Rules::TermContext* rule) const {
    check_blank_node(rule);
    std::string label = decode_rdf_name(text(), source(rule).substr(2));
    if (site_.labels != nullptr &&
        site_.labels->try_emplace(label, site_.owner).first->second != site_.owner) {
      const bool in_pattern = site_.use == SiteUse::pattern;
      throw error(rule, "the blank node {} is already used in another {}", source(rule),
                  in_pattern ? "basic pattern" : "operation")
          .hint(in_pattern ? "use a variable to join the two" : "give it another label");
    }
    return {span(rule), ast::BlankNode{.label = std::move(label)}};
  }

  void check_blank_node(antlr4::ParserRuleContext* rule) const {
    if (site_.use != SiteUse::remove && site_.use != SiteUse::delete_data) return;
    throw error(rule, "DELETE cannot hold a blank node").hint("match it with a variable in WHERE");
  }

  const TripleSite& site_;
  std::vector<ast::Triple> triples_;
};

using TemplateParts = decltype(ast::Template::parts);

// The `{e}` that is a whole statement of a template, or null.
Rules::EmbeddedExprContext* nested_statement(Rules::TriplesContext* rule) {
  if (first_token(rule) != Tokens::EMBED_OPEN || rule->properties() != nullptr) return nullptr;
  Rules::ComputedTermContext* term = rule->node()->term()->computedTerm();
  return term->children.size() == 1 ? term->embeddedExpr() : nullptr;
}

void annotate(TreeReader reader, TemplateParts& parts, Rules::AnnotationContext* rule,
              const TripleSite& site) {
  auto* statement = std::get_if<ast::Statement>(&parts.back());
  // Where no annotation can stand, `{e}` is the next statement.
  if ((statement == nullptr || statement->annotation) && site.use == SiteUse::construct &&
      rule->embeddedExpr() != nullptr) {
    parts.emplace_back(build_enclosed(reader, rule->embeddedExpr()));
    return;
  }
  if (statement == nullptr) throw reader.error(rule, "only written triples can be annotated");
  if (statement->annotation) throw reader.error(rule, "this statement has an annotation already");
  statement->annotation = annotation_at(site, reader, rule);
}

TemplateParts build_parts(TreeReader reader, Rules::StatementsContext* rule,
                          const TripleSite& site) {
  TemplateParts parts;
  if (rule == nullptr) return parts;
  bool awaits_dot = false;
  for (auto* child : rule->children) {
    if (auto* triples = rule_as<Rules::TriplesContext>(child)) {
      auto* nested = site.use == SiteUse::construct ? nested_statement(triples) : nullptr;
      if (nested != nullptr) {
        parts.emplace_back(build_enclosed(reader, nested));
      } else {
        parts.emplace_back(StatementBuilder(reader, site).statement(triples));
      }
      awaits_dot = true;
    } else if (auto* annotation = rule_as<Rules::AnnotationContext>(child)) {
      annotate(reader, parts, annotation, site);
    } else if (leaf_type(child) == Tokens::Dot && !std::exchange(awaits_dot, false)) {
      throw reader.error(leaf_token(child), "this \".\" follows no triple");
    }
  }
  return parts;
}

// Copies an annotation's text, less its comments, and leaves holes for what is not constant.
class AnnotationBuilder : public TreeReader {
 public:
  AnnotationBuilder(TreeReader reader, Rules::AnnotationContext* rule)
      : TreeReader(reader), annotation_{.span = span(rule)}, copied_(rule->start->getStartIndex()) {
    add(rule);
  }

  ast::Annotation take() && { return std::move(annotation_); }

 private:
  void add(antlr4::tree::ParseTree* tree) {
    if (auto* hole = rule_as<Rules::EmbeddedExprContext>(tree)) {
      pass(source(hole));
      annotation_.parts.emplace_back(ast::ComputedTerm{build_enclosed(*this, hole)});
    } else if (!tree->children.empty()) {
      for (auto* child : tree->children) add(child);
    } else if (antlr4::Token* token = leaf_token(tree); token->getType() == Tokens::VARIABLE) {
      pass(source(token));
      annotation_.parts.emplace_back(ast::TermVariable{build_variable(*this, token)});
    } else {
      pass(source(token));
      append(source(token));
    }
  }

  void pass(std::string_view part) {
    const std::string_view gap = text().between(copied_, text().begin(part));
    if (!gap.empty()) append(trim_space(gap).empty() ? gap : " ");
    copied_ = text().end(part);
  }

  void append(std::string_view characters) {
    auto& parts = annotation_.parts;
    if (parts.empty() || !std::holds_alternative<std::string>(parts.back())) parts.emplace_back();
    std::get<std::string>(parts.back()) += characters;
  }

  ast::Annotation annotation_;
  std::size_t copied_;
};

}  // namespace

ast::Template build_template(TreeReader reader, Rules::GraphTemplateContext* rule) {
  return {reader.span(rule), build_parts(reader, rule->statements(), {.use = SiteUse::construct})};
}

std::vector<ast::Statement> build_statements(TreeReader reader, Rules::StatementsContext* rule,
                                             const TripleSite& site) {
  std::vector<ast::Statement> statements;
  for (auto& part : build_parts(reader, rule, site)) {
    statements.push_back(std::get<ast::Statement>(std::move(part)));
  }
  return statements;
}

ast::Name build_variable(TreeReader reader, antlr4::Token* variable) {
  const std::string_view written = reader.source(variable).substr(1);
  ast::Name name = decode_xquery_name(reader.text(), written);
  name.span = reader.span(variable);
  if (written == name.local) name.local = decode_rdf_name(reader.text(), written);
  return name;
}

ast::Term build_term(TreeReader reader, antlr4::tree::TerminalNode* variable) {
  return {reader.span(variable), ast::TermVariable{build_variable(reader, variable->getSymbol())}};
}

ast::Term build_term(TreeReader reader, Rules::IriContext* rule) {
  const std::string_view written = reader.source(rule);
  if (first_token(rule) == Tokens::IRI) {
    return {reader.span(rule), ast::IriRef{decode_iri(reader.text(), written)}};
  }
  const std::size_t colon = written.find(':');
  return {reader.span(rule),
          ast::PrefixedName{decode_rdf_name(reader.text(), written.substr(0, colon)),
                            decode_rdf_name(reader.text(), written.substr(colon + 1))}};
}

ast::Term build_term(TreeReader reader, Rules::ResourceContext* rule) {
  auto* iri = rule->iri();
  return iri == nullptr ? build_term(reader, rule->VARIABLE()) : build_term(reader, iri);
}

ast::Term build_term(TreeReader reader, Rules::RdfLiteralContext* rule) {
  return TermBuilder(reader).literal(rule);
}

ast::Annotation build_annotation(TreeReader reader, Rules::AnnotationContext* rule) {
  return AnnotationBuilder(reader, rule).take();
}

}  // namespace xsparql::syntax
