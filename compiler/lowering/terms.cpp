#include "compiler/lowering/terms.hpp"

#include "compiler/analysis/names.hpp"
#include "runtime/annotations/annotation.hpp"
#include "runtime/model/cast.hpp"
#include "runtime/model/term.hpp"
#include "runtime/model/uri.hpp"

namespace xsparql::lowering {
namespace {

const std::string* written(const ast::Text& text) { return std::get_if<std::string>(&text); }

class TermLowerer {
 public:
  TermLowerer(SourceSpan span, TermPlace place, Lowerer& lowerer)
      : span_(span), place_(place), lowerer_(lowerer) {}

  template <class Form>
  ir::Expr operator()(const Form&) const {
    throw Error("XPST0003", "a variable or a blank node cannot stand here").at(span_);
  }

  ir::Expr operator()(const ast::BlankNode& node) const {
    if (!node.key) return (*this)(ast::AnonymousNode());
    return lowerer_.call("op:keyed-blank", span_, text(span_, node.label),
                         lowerer_.lower(*node.key));
  }

  ir::Expr operator()(const ast::ComputedTerm& term) const { return lowerer_.lower(term.value); }

  ir::Expr operator()(const ast::IriRef& term) const {
    const std::string* iri = written(term.iri);
    if (iri == nullptr) return lowerer_.call("op:iri", span_, part(term.iri));
    return constant(
        span_, iri_item(has_scheme(*iri) ? *iri : resolve_uri(*iri, lowerer_.statics().rdf_base)));
  }

  ir::Expr operator()(const ast::PrefixedName& term) const {
    const std::string* prefix = written(term.prefix);
    if (prefix == nullptr)
      return lowerer_.call("op:prefixed-name", span_, part(term.prefix), part(term.local));
    const std::string start = expand(*prefix);
    if (const std::string* local = written(term.local))
      return constant(span_, iri_item(start + *local));
    return lowerer_.call("op:iri-in", span_, text(span_, start), part(term.local));
  }

  ir::Expr operator()(const ast::RdfLiteral& term) const {
    const std::string* lexical = written(term.lexical);
    if (term.datatype) {
      const auto* variable = term.datatype->as<ast::TermVariable>();
      ir::Expr datatype = variable != nullptr ? lowerer_.read_variable(variable->name)
                                              : lower_term(*term.datatype, place_, lowerer_);
      const auto* known = datatype.as<ir::Constant>();
      if (lexical != nullptr && known != nullptr && known->value.first().type() == Type::iri) {
        return constant(span_, term_item(TermView::literal(*lexical, known->value.first().text())));
      }
      return lowerer_.call("op:typed-literal", span_, part(term.lexical), std::move(datatype));
    }
    if (term.language) {
      const std::string* language = written(*term.language);
      if (lexical != nullptr && language != nullptr)
        return constant(span_, term_item(TermView::tagged(*lexical, *language)));
      return lowerer_.call("op:tagged-literal", span_, part(term.lexical), part(*term.language));
    }
    if (lexical != nullptr) return constant(span_, term_item(TermView::literal(*lexical)));
    return lowerer_.call("op:plain-literal", span_, part(term.lexical));
  }

 private:
  ir::Expr part(const ast::Text& text) const { return lowerer_.lower(text, span_); }

  std::string expand(const std::string& prefix) const {
    const Namespaces& prefixes = lowerer_.statics().rdf_prefixes;
    if (const std::optional<std::string_view> iri = prefixes.find(prefix)) return std::string(*iri);
    const std::string hint =
        analysis::prefix_hint(prefix, prefixes, fmt::format("prefix {}: <IRI>", prefix));
    if (place_ == TermPlace::pattern)
      throw Error("XPST0081", "unknown prefix {}:", prefix).at(span_).hint(hint);
    lowerer_.warn_once(Error("", "unknown prefix {}:, so the name is taken as an IRI", prefix)
                           .at(span_)
                           .hint(hint));
    return prefix + ":";
  }

  SourceSpan span_;
  TermPlace place_;
  Lowerer& lowerer_;
};

// A constant is read now too, so that `check` finds a mistake in it. Only a run knows `now`.
void check_annotation(const std::string& written, SourceSpan span, const StaticContext& statics) {
  try {
    annotations::parse(written, {.domain = annotations::find_domain(statics.domain),
                                 .prefixes = &statics.rdf_prefixes,
                                 .base = statics.rdf_base});
  } catch (Error& error) {
    error.locate(span);
    throw;
  }
}

}  // namespace

ir::Expr lower_term(const ast::Term& term, TermPlace place, Lowerer& lowerer) {
  return term.visit(TermLowerer(term.span(), place, lowerer));
}

std::string constant_iri(const ast::Term& term, Lowerer& lowerer) {
  const ir::Expr iri = lower_term(term, TermPlace::pattern, lowerer);
  const auto* known = iri.as<ir::Constant>();
  if (known == nullptr || known->value.first().type() != Type::iri) {
    throw Error("XPST0003", "only an IRI that is written out can stand here").at(term.span());
  }
  return std::string(known->value.first().text());
}

const ast::Name* as_variable(const ast::Annotation& annotation) {
  const auto* variable = annotation.parts.size() == 1
                             ? std::get_if<ast::TermVariable>(annotation.parts.data())
                             : nullptr;
  return variable == nullptr ? nullptr : &variable->name;
}

ir::Expr lower_annotation(const ast::Annotation& annotation,
                          absl::FunctionRef<ir::Expr(const ast::Name&)> lower_variable,
                          Lowerer& lowerer) {
  std::vector<ir::Expr> arguments;
  std::string piece;
  for (const auto& part : annotation.parts) {
    if (const auto* more = std::get_if<std::string>(&part)) {
      piece += *more;
      continue;
    }
    arguments.push_back(text(annotation.span, std::exchange(piece, {})));
    const auto* variable = std::get_if<ast::TermVariable>(&part);
    arguments.push_back(variable != nullptr
                            ? lower_variable(variable->name)
                            : lowerer.lower(std::get<ast::ComputedTerm>(part).value));
  }
  if (arguments.empty() && piece.find("now") == std::string::npos)
    check_annotation(piece, annotation.span, lowerer.statics());
  arguments.push_back(text(annotation.span, piece));
  return lowerer.call("op:annotation", annotation.span, std::move(arguments));
}

}  // namespace xsparql::lowering
