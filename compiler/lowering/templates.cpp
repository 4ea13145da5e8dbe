#include "compiler/lowering/templates.hpp"

#include <map>

#include "compiler/lowering/terms.hpp"

namespace xsparql::lowering {
namespace {

using TemplateParts = decltype(ast::Template::parts);

// The variable of `$v` or `{$v}`, or null.
const ast::Name* lone_variable_of(const ast::Term& written) {
  if (const auto* named = written.as<ast::TermVariable>()) return &named->name;
  const auto* computed = written.as<ast::ComputedTerm>();
  const auto* named = computed == nullptr ? nullptr : computed->value.as<ast::VariableRef>();
  return named == nullptr ? nullptr : &named->name;
}

// Reads `$l s p o, ...; ...` without its first term: as statements about s.
void drop_first_term(std::vector<ast::Triple>& triples) {
  const ast::Triple quad = triples.front();
  const auto& subject = std::get<ast::Term>(quad.predicate);
  triples.front() = {subject, quad.object, *quad.graph, std::nullopt};
  for (ast::Triple& triple : triples) {
    if (triple.subject.identity() != quad.subject.identity()) continue;
    triple.subject = subject;
    const auto* predicate = std::get_if<ast::Term>(&triple.predicate);
    if (predicate != nullptr && predicate->identity() == subject.identity())
      triple.predicate = quad.object;
  }
}

class TemplateLowerer {
 public:
  TemplateLowerer(const TemplateRules& rules, Lowerer& lowerer)
      : rules_(rules), lowerer_(lowerer) {}

  ir::Expr lower(const ast::Template& construct) && {
    std::vector<ir::Expr> parts;
    for (const auto& part : without_false_quads(construct.parts)) {
      if (const auto* statement = std::get_if<ast::Statement>(&part)) {
        add_statement(*statement, parts);
      } else {
        parts.push_back(lowerer_.lower(std::get<ast::Expr>(part)));
      }
    }
    return loop(construct.span, std::move(shared_), concat(construct.span, std::move(parts)));
  }

 private:
  // `. $l s p o` parses as a quad, and only the scope can tell that $l is an annotation.
  TemplateParts without_false_quads(TemplateParts parts) const {
    for (std::size_t i = 1; i < parts.size(); ++i) {
      auto* before = std::get_if<ast::Statement>(&parts[i - 1]);
      auto* statement = std::get_if<ast::Statement>(&parts[i]);
      if (before == nullptr || before->annotation || statement == nullptr) continue;
      const ast::Triple& first = statement->triples.front();
      const ast::Name* name = lone_variable_of(first.subject);
      const bool is_quad = first.graph && first.graph->span().begin >= first.object.span().end;
      if (!is_quad || name == nullptr || !is_annotation(*name)) continue;
      before->annotation = ast::Annotation{first.subject.span(), {ast::TermVariable{*name}}};
      drop_first_term(statement->triples);
    }
    return parts;
  }

  bool is_annotation(const ast::Name& name) const {
    const analysis::Scope::Entry* entry = lowerer_.scope().find(lowerer_.variable_name(name));
    return entry != nullptr && entry->is_annotation;
  }

  void count_uses(const ast::Statement& statement) {
    for (const ast::Triple& triple : statement.triples) {
      for (const ast::Term* each : {&triple.subject, &predicate_of(triple), &triple.object})
        ++uses_[each->identity()];
    }
  }

  void add_statement(const ast::Statement& statement, std::vector<ir::Expr>& parts) {
    count_uses(statement);
    if (!statement.annotation) return add_triples(statement, std::nullopt, parts);
    const ast::Annotation& written = *statement.annotation;
    if (const auto* lone = written.parts.size() == 1
                               ? std::get_if<ast::ComputedTerm>(written.parts.data())
                               : nullptr) {
      return parts.push_back(
          annotation_or_graphs(statement, share("value", lowerer_.lower(lone->value))));
    }
    ir::Expr annotation =
        lower_annotation(written, [&](const ast::Name& name) { return variable(name); }, lowerer_);
    add_triples(
        statement,
        statement.triples.size() > 1 ? share("annotation", std::move(annotation)) : annotation,
        parts);
  }

  // `. {e}` may be an annotation or the next statement, and only e's value tells which.
  ir::Expr annotation_or_graphs(const ast::Statement& statement, const ir::Expr& value) {
    const SourceSpan span = value.span();
    count_uses(statement);
    std::vector<ir::Expr> plain;
    add_triples(statement, std::nullopt, plain);
    plain.push_back(value);
    std::vector<ir::Expr> annotated;
    add_triples(statement,
                lowerer_.call("op:annotation", span, text(span, ""), value, text(span, "")),
                annotated);
    return conditional(lowerer_.call("op:are-graphs", span, value), concat(span, std::move(plain)),
                       concat(span, std::move(annotated)));
  }

  void add_triples(const ast::Statement& statement, const std::optional<ir::Expr>& annotation,
                   std::vector<ir::Expr>& parts) {
    for (const ast::Triple& triple : statement.triples) {
      ir::AddStatement add{term(triple.subject), term(predicate_of(triple)), term(triple.object),
                           std::nullopt, annotation};
      const SourceSpan span = triple.object.span();
      if (triple.graph) {
        add.graph = lowerer_.call("op:graph-name", triple.graph->span(), term(*triple.graph));
      } else if (!rules_.default_graph.is_absent()) {
        add.graph = constant(span, rules_.default_graph);
      }
      parts.push_back(unless_graph_is_unbound(triple, {span, std::move(add)}));
    }
  }

  // In XSPARQL an empty fourth term means the default graph, but SPARQL drops the statement.
  ir::Expr unless_graph_is_unbound(const ast::Triple& triple, ir::Expr add) {
    if (lowerer_.module().dialect != syntax::Dialect::update || !triple.graph ||
        triple.graph->as<ast::TermVariable>() == nullptr) {
      return add;
    }
    const SourceSpan span = triple.graph->span();
    return conditional(lowerer_.call("xsparql:isIRI", span, term(*triple.graph)), std::move(add),
                       nothing(span));
  }

  static const ast::Term& predicate_of(const ast::Triple& triple) {
    if (const auto* predicate = std::get_if<ast::Term>(&triple.predicate)) return *predicate;
    throw Error("XPST0003", "a template cannot have a property path")
        .at(std::get<ast::PropertyPath>(triple.predicate).span());
  }

  // A term that is written once is computed once, however many triples have it.
  ir::Expr term(const ast::Term& written) {
    if (const auto found = terms_.find(written.identity()); found != terms_.end())
      return found->second;
    ir::Expr value = compute(written);
    if (uses_[written.identity()] < 2) return value;
    return terms_.emplace(written.identity(), share("term", std::move(value))).first->second;
  }

  ir::Expr share(std::string name, ir::Expr value) {
    if (value.is<ir::Constant, ir::Read>()) return value;
    const SourceSpan span = value.span();
    return read(span, lowerer_.add_let(shared_, std::move(name), std::move(value)));
  }

  ir::Expr compute(const ast::Term& written) {
    const SourceSpan span = written.span();
    if (const auto* named = written.as<ast::TermVariable>()) return variable(named->name);
    if (const auto* node = written.as<ast::AnonymousNode>()) return anonymous(node->number, span);
    if (const auto* node = written.as<ast::BlankNode>(); node != nullptr && !node->key) {
      return labelled(node->label, span);
    }
    ir::Expr value = lower_term(written, TermPlace::construct, lowerer_);
    return reads_as_plain_literal(written)
               ? lowerer_.call("op:plain-literal", span, std::move(value))
               : std::move(value);
  }

  // In the Java XSPARQL, `{$v}` is the text of a SPARQL clause's variable.
  bool reads_as_plain_literal(const ast::Term& written) const {
    const ast::Name* name = lone_variable_of(written);
    if (name == nullptr || !lowerer_.statics().compat) return false;
    const analysis::Scope::Entry* entry = lowerer_.scope().find(lowerer_.variable_name(*name));
    return entry != nullptr && entry->kind == analysis::Scope::Kind::solution;
  }

  ir::Expr variable(const ast::Name& name) const {
    if (!rules_.allows_unknown_variables) return lowerer_.read_variable(name);
    return lowerer_.find_variable(name).value_or(nothing(name.span));
  }

  ir::Expr anonymous(std::uint32_t number, SourceSpan span) {
    auto found = anonymous_.find(number);
    if (found == anonymous_.end()) {
      found = anonymous_
                  .emplace(number,
                           lowerer_.add_let(shared_, "node", lowerer_.call("op:fresh-blank", span)))
                  .first;
    }
    return read(span, found->second);
  }

  ir::Expr labelled(const std::string& label, SourceSpan span) {
    auto& nodes = lowerer_.here().iteration->blank_nodes;
    if (!nodes.contains(label))
      nodes.emplace(label, lowerer_.add_variable(label, ir::Shape::one(Type::stored_term)));
    return read(span, nodes.at(label));
  }

  const TemplateRules& rules_;
  Lowerer& lowerer_;
  ir::Plan shared_;
  std::map<const ast::TermNode*, std::size_t> uses_;
  std::map<const ast::TermNode*, ir::Expr> terms_;
  std::map<std::uint32_t, ir::Variable> anonymous_;
};

}  // namespace

ir::Expr lower_template(const ast::Template& construct, const TemplateRules& rules,
                        Lowerer& lowerer) {
  return TemplateLowerer(rules, lowerer).lower(construct);
}

ir::Expr lower_graph_per_solution(const ast::Template& construct, const TemplateRules& rules,
                                  ir::Plan plan, Lowerer& lowerer) {
  Iteration iteration;
  const Override iterating(lowerer.here().iteration, &iteration);
  ir::Expr statements = lower_template(construct, rules, lowerer);
  append(plan, lowerer.blank_nodes(iteration, construct.span));
  return {construct.span, ir::NewGraph{loop(construct.span, std::move(plan), std::move(statements)),
                                       lowerer.here().statics}};
}

}  // namespace xsparql::lowering
