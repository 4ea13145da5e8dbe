#include "compiler/lowering/sparql/query_text.hpp"

#include <algorithm>

#include "compiler/lowering/sparql/select.hpp"
#include "runtime/functions/syntax/sparql_text.hpp"
#include "runtime/model/term.hpp"

namespace xsparql::lowering {
namespace {

class QueryWriter {
 public:
  QueryWriter(SourceSpan span, PatternContext& context)
      : span_(span), context_(context), lowerer_(context.lowerer()) {}

  QueryText write_query(const ast::SparqlClause& clause) {
    write_select(clause.select, clause.dataset);
    flush();
    // A base that is only the program's own file would tell the server its path.
    if (const std::string& base = lowerer_.module().declared_base; needs_base_ && !base.empty()) {
      parts_.insert(parts_.begin(), text(span_, "BASE " + sparql_text(iri_item(base), "") + " "));
    }
    QueryText query{parts_.size() == 1 ? std::move(parts_[0])
                                       : lowerer_.call("op:interpolate", span_, std::move(parts_))};
    for (const Name name : in_scope_) query.variables.emplace_back(name, remote_name(name));
    if (clause.dataset.empty() && !needs_base_ && !has_blank_nodes_)
      query.outer_order = outer_order(clause.select.modifiers);
    return query;
  }

  ir::RemoteScan::Batch write_batch(const ast::SparqlClause& clause) {
    batched_ = &clause.select;
    for (const ast::Pattern& element : clause.select.where.as<ast::Group>()->elements) {
      if (const auto* triples = element.as<ast::BasicPattern>()) required_.push_back(triples);
    }
    ir::Expr query = write_query(clause).text;
    return {std::move(query), std::move(key_names_), std::move(keys_)};
  }

 private:
  using Row = std::vector<std::optional<ast::Term>>;

  // Outside a sub-select, only the variables that it gives can be sorted by.
  std::optional<std::string> outer_order(const ast::SolutionModifiers& modifiers) const {
    std::string order = modifiers.order_by.empty() ? "" : " ORDER BY";
    for (const auto& [key, direction] : modifiers.order_by) {
      const ast::Name* variable = as_variable(key.value);
      const Name name = variable == nullptr ? Name() : lowerer_.variable_name(*variable);
      if (std::count(in_scope_.begin(), in_scope_.end(), name) == 0) return std::nullopt;
      order += fmt::format(" {}(?{})", direction == Direction::ascending ? "ASC" : "DESC",
                           remote_name(name));
    }
    return order;
  }

  template <class... Parts>
  void put(const Parts&... parts) {
    (write(parts), ...);
  }
  template <class T>
  void put_all(const std::vector<T>& items, std::string_view separator) {
    for (const T& item : items) put(&item == items.data() ? "" : separator, item);
  }
  template <class Node>
  void write(const ast::Tree<Node>& tree) {
    const Override at(span_, tree.span());
    tree.visit([&](const auto& form) { write(form); });
  }
  void write(std::string_view written) { pending_ += written; }
  void flush() {
    if (!pending_.empty()) parts_.push_back(text(span_, std::exchange(pending_, {})));
  }

  // Variables and terms.

  // XSPARQL's names may hold `-` and `.`, which SPARQL's may not.
  static std::string remote_name(Name name) {
    const bool is_plain =
        name.uri().empty() && name.local().find_first_of("-.") == std::string_view::npos;
    return is_plain ? std::string(name.local()) : fmt::format("_v{}", name.expanded_id());
  }
  void write(const ast::Name& name) { put("?", remote_name(lowerer_.variable_name(name))); }
  void write_bound(const ast::Name& name) {
    write(name);
    const Name resolved = lowerer_.variable_name(name);
    if (std::count(in_scope_.begin(), in_scope_.end(), resolved) == 0)
      in_scope_.push_back(resolved);
  }

  // `fallback` is written if there is no term.
  void write_terms(ir::Expr terms, std::string_view fallback = unmatchable_term) {
    if (const auto* known = terms.as<ir::Constant>())
      return write(sparql_text(known->value, fallback));
    flush();
    parts_.push_back(
        lowerer_.call("op:sparql-text", span_, std::move(terms), text(span_, fallback)));
  }

  void write_blank(std::string_view label) {
    has_blank_nodes_ = true;
    write(label);
  }

  void write(const ast::Term& term) { write_term(term, TermRole::operand); }
  void write_term(const ast::Term& term, TermRole role) {
    if (const auto* node = term.as<ast::AnonymousNode>())
      return write_blank("_:a" + std::to_string(node->number));
    if (const auto* node = term.as<ast::BlankNode>(); node != nullptr && !node->key)
      return write_blank("_:b" + node->label);
    const auto* variable = term.as<ast::TermVariable>();
    const std::optional<Outer> outer =
        variable == nullptr ? std::nullopt : context_.find_outer(variable->name);
    if (variable != nullptr && !outer)
      return role == TermRole::operand ? write(variable->name) : write_bound(variable->name);
    ir::Expr terms = context_.terms_of(term, role);
    if (takes_keys_ && !terms.is<ir::Constant>()) {
      keys_.push_back(std::move(terms));
      return put("?", key_names_.emplace_back(fmt::format("_k{}", keys_.size())));
    }
    if (outer && outer->kind == Outer::Kind::maybe_unbound) {
      return write_terms(std::move(terms),
                         "?" + remote_name(lowerer_.variable_name(variable->name)));
    }
    if (role != TermRole::object || terms.is<ir::Constant, ir::Read>()) {
      return write_terms(std::move(terms),
                         role == TermRole::operand ? "?_unbound" : unmatchable_term);
    }
    // A string may match as a literal and as an IRI.
    put(choices_.emplace_back(fmt::format("?_o{}", ++choice_count_), std::move(terms)).first);
  }

  // Paths.

  void write(const ast::PathLink& link) { write_term(link.predicate, TermRole::resource); }
  void write(const ast::PathInverse& inverse) { put("^(", inverse.path, ")"); }
  void write(const ast::PathSequence& sequence) { write_bracketed(sequence.steps, "/"); }
  void write(const ast::PathAlternative& alternative) { write_bracketed(alternative.choices, "|"); }
  void write(const ast::PathRepeat& repeat) {
    constexpr std::array<std::string_view, 3> signs{"?", "*", "+"};
    put("(", repeat.path, ")", signs.at(static_cast<std::size_t>(repeat.times)));
  }
  void write(const ast::PathNegation& negated) {
    put("!(");
    put_all(negated.forward, "|");
    put(negated.inverse.empty() || negated.forward.empty() ? "" : "|",
        negated.inverse.empty() ? "" : "^");
    put_all(negated.inverse, "|^");
    put(")");
  }
  template <class T>
  void write_bracketed(const std::vector<T>& items, std::string_view separator) {
    put("(");
    put_all(items, separator);
    put(")");
  }

  // Expressions.

  void write(const ast::BuiltinCall& call) {
    const std::string& name = call.name;
    const std::vector<ast::SparqlExpr>& arguments = call.arguments;
    if (name == "in" || name == "not in") {
      put("(", arguments[0], " ", name, " ");
      write_bracketed(std::vector(arguments.begin() + 1, arguments.end()), ", ");
      put(")");
    } else if (name == "!" || name.starts_with("unary")) {
      put("(", std::string_view(name).substr(name.size() - 1), " ", arguments[0], ")");
    } else if (const ast::Name* tested =
                   name == "bound" && !arguments.empty() ? as_variable(arguments[0]) : nullptr;
               tested != nullptr && context_.find_outer(*tested)) {
      put("COALESCE(sameTerm(", arguments[0], ", ", arguments[0], "), false)");
    } else if (name.front() >= 'a' && name.front() <= 'z') {
      needs_base_ = needs_base_ || name == "iri" || name == "uri";
      put(name);
      write_bracketed(arguments, ", ");
    } else {
      write_bracketed(arguments, " " + name + " ");
    }
  }
  void write(const ast::IriCall& call) {
    put(call.function, call.distinct ? "(DISTINCT " : "(");
    put_all(call.arguments, ", ");
    put(")");
  }
  void write(const ast::Aggregate& aggregate) {
    put(aggregate.name, aggregate.distinct ? "(DISTINCT " : "(");
    aggregate.argument ? put(*aggregate.argument) : put("*");
    if (aggregate.separator)
      put("; SEPARATOR=", sparql_text(Item::string(*aggregate.separator), ""));
    put(")");
  }
  void write(const ast::Exists& test) {
    put(test.negated ? "(NOT EXISTS " : "(EXISTS ");
    write_unscoped(test.pattern);
    put(")");
  }

  // Patterns.

  void write_unscoped(const ast::Pattern& pattern) {
    const Override scope(in_scope_, {});
    write(pattern);
  }
  void write(const ast::Group& group) {
    put("{ ");
    put_all(group.elements, " ");
    put(" }");
  }
  void write(const ast::BasicPattern& pattern) {
    for (const ast::Statement& statement : pattern.statements) {
      if (statement.annotation) write(*statement.annotation);
      for (const ast::Triple& triple : statement.triples) {
        const bool is_required = std::count(required_.begin(), required_.end(), &pattern) != 0;
        const Override keyed(takes_keys_,
                             is_required && std::holds_alternative<ast::Term>(triple.predicate));
        write(triple);
      }
    }
    for (auto& [variable, terms] : std::exchange(choices_, {})) {
      put("VALUES ", variable, " { ");
      write_terms(std::move(terms));
      put(" } ");
    }
  }
  void write(const ast::Triple& triple) {
    write_term(triple.subject, TermRole::resource);
    put(" ");
    if (const auto* predicate = std::get_if<ast::Term>(&triple.predicate)) {
      write_term(*predicate, TermRole::resource);
    } else {
      write(std::get<ast::PropertyPath>(triple.predicate));
    }
    put(" ");
    write_term(triple.object, TermRole::object);
    put(" . ");
  }
  void write(const ast::OptionalPattern& optional) { put("OPTIONAL ", optional.pattern); }
  void write(const ast::MinusPattern& minus) {
    put("MINUS ");
    write_unscoped(minus.pattern);
  }
  void write(const ast::UnionPattern& all) { put_all(all.branches, " UNION "); }
  void write(const ast::GraphPattern& graph) { write_block("GRAPH ", graph.graph, graph.pattern); }
  void write(const ast::ServicePattern& service) {
    write_block(service.silent ? "SERVICE SILENT " : "SERVICE ", service.endpoint, service.pattern);
  }
  void write_block(std::string_view keyword, const ast::Term& name, const ast::Pattern& pattern) {
    put(keyword);
    write_term(name, TermRole::resource);
    put(" ", pattern);
  }
  void write(const ast::FilterPattern& filter) { put("FILTER(", filter.condition, ")"); }
  void write(const ast::BindPattern& bind) {
    if (bind.may_rebind) refuse_anql();
    put("BIND", ast::Projection{bind.value, bind.variable});
  }
  void write(const ast::InlineData& data) {
    put("VALUES (");
    for (const ast::Name& name : data.variables) {
      put(" ");
      context_.find_outer(name) ? write(name) : write_bound(name);
    }
    put(" ) {");
    for (const Row& row : data.rows) write_row_if(agreement(data, row), row);
    put(" }");
  }
  // The tests that a row of VALUES agrees with the outer values of its variables.
  ir::Plan agreement(const ast::InlineData& data, const Row& row) {
    Solutions tests;
    for (std::size_t column = 0; column < row.size(); ++column) {
      const std::optional<Outer> outer = context_.find_outer(data.variables[column]);
      if (!outer) continue;
      const std::optional<ast::Term>& cell = row[column];
      ir::Expr term = cell ? context_.terms_of(*cell, TermRole::operand) : nothing(data.span);
      const ir::Variable held = lowerer_.add_let(tests.plan, "cell", std::move(term));
      context_.constrain(tests, held, *outer, data.span);
    }
    return std::move(tests.plan);
  }
  void write_row_if(ir::Plan tests, const Row& row) {
    if (tests.empty()) return write_row(row);
    flush();
    std::vector<ir::Expr> before = std::exchange(parts_, {});
    write_row(row);
    flush();
    ir::Expr written =
        lowerer_.call("op:interpolate", span_, std::exchange(parts_, std::move(before)));
    parts_.push_back(loop(span_, std::move(tests), std::move(written)));
  }
  void write_row(const Row& row) {
    put(" (");
    for (const std::optional<ast::Term>& cell : row) cell ? put(" ", *cell) : put(" UNDEF");
    put(" )");
  }
  [[noreturn]] void refuse_anql() const {
    throw Error("", "AnQL cannot be sent to a SPARQL endpoint").at(span_);
  }
  void write(const ast::Annotation&) const { refuse_anql(); }
  void write(const ast::GroupByPattern&) const { refuse_anql(); }
  void write(const ast::OrderByPattern&) const { refuse_anql(); }
  void write(const ast::LimitPattern&) const { refuse_anql(); }

  // Selects.

  void write(const ast::Projection& projection) {
    if (!projection.alias) {
      const ast::Name* variable = as_variable(projection.value);
      const bool is_own = variable != nullptr && !context_.find_outer(*variable);
      return is_own ? write(*variable) : put("(", projection.value, ")");
    }
    context_.refuse_assignment(*projection.alias);
    put("(", projection.value, " AS ");
    write_bound(*projection.alias);
    put(")");
  }
  void write(const ast::Select& select) { write_select(select, {}); }

  void write_select(const ast::Select& select, const std::vector<ast::DatasetClause>& dataset) {
    put(select.distinct ? "SELECT DISTINCT" : "SELECT");
    select.projection ? write_projection(*select.projection) : put(" *");
    if (select.projection && &select == batched_) put(" ?", ir::RemoteScan::Batch::row_variable);
    const std::size_t projected = in_scope_.size();
    for (const ast::DatasetClause& clause : dataset) {
      put(clause.named ? " FROM NAMED " : " FROM ");
      write_term(clause.source, TermRole::resource);
    }
    put(" WHERE ", select.where);
    write_modifiers(select.modifiers);
    if (select.projection) in_scope_.resize(projected);
  }
  void write_projection(const std::vector<ast::Projection>& projection) {
    bool has_column = false;
    std::vector<Name> listed;
    for (const ast::Projection& each : projection) {
      const ast::Name* variable = each.alias ? nullptr : as_variable(each.value);
      if (variable != nullptr && context_.find_outer(*variable)) continue;
      if (const ast::Name* column = each.alias ? &*each.alias : variable) {
        const Name name = lowerer_.variable_name(*column);
        if (!each.alias && std::count(listed.begin(), listed.end(), name) != 0) continue;
        listed.push_back(name);
      }
      put(" ");
      variable != nullptr ? write_bound(*variable) : write(each);
      has_column = true;
    }
    if (!has_column) put(" (1 AS ?_one)");
  }
  void write_modifiers(const ast::SolutionModifiers& modifiers) {
    put(modifiers.group_by.empty() ? "" : " GROUP BY ");
    put_all(modifiers.group_by, " ");
    put(modifiers.having.empty() ? "" : " HAVING");
    for (const ast::SparqlExpr& condition : modifiers.having) put(" (", condition, ")");
    put(modifiers.order_by.empty() ? "" : " ORDER BY");
    for (const auto& [key, direction] : modifiers.order_by) {
      if (key.alias)
        throw Error("", "an endpoint cannot bind a variable in `order by`").at(key.alias->span);
      put(direction == Direction::ascending ? " ASC(" : " DESC(", key.value, ")");
    }
    if (modifiers.limit) put(" LIMIT ", std::to_string(*modifiers.limit));
    if (modifiers.offset != 0) put(" OFFSET ", std::to_string(modifiers.offset));
    if (modifiers.values) put(" ", *modifiers.values);
  }

  SourceSpan span_;
  PatternContext& context_;
  Lowerer& lowerer_;
  std::vector<ir::Expr> parts_;
  std::string pending_;
  std::vector<Name> in_scope_;
  // The objects that have several readings, to be listed after their triples.
  std::vector<std::pair<std::string, ir::Expr>> choices_;
  std::size_t choice_count_ = 0;
  bool needs_base_ = false;
  // No label may be used in two patterns, so such a query cannot be repeated in a union.
  bool has_blank_nodes_ = false;

  const ast::Select* batched_ = nullptr;
  std::vector<const ast::BasicPattern*> required_;
  bool takes_keys_ = false;
  std::vector<std::string> key_names_;
  std::vector<ir::Expr> keys_;
};

}  // namespace

QueryText write_query(const ast::SparqlClause& clause, PatternContext& context) {
  return QueryWriter(clause.select.span, context).write_query(clause);
}

std::optional<ir::RemoteScan::Batch> write_batch_query(const ast::SparqlClause& clause,
                                                       PatternContext& context) {
  const ast::SolutionModifiers& modifiers = clause.select.modifiers;
  if (is_grouped(clause.select) || modifiers.limit || modifiers.offset != 0 || modifiers.values)
    return std::nullopt;
  return QueryWriter(clause.select.span, context).write_batch(clause);
}

}  // namespace xsparql::lowering
