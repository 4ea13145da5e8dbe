// The operations of a SPARQL update.

#include "compiler/syntax/building/builders.hpp"

namespace xsparql::syntax {
namespace {

class UpdateBuilder : public TreeReader {
 public:
  explicit UpdateBuilder(TreeReader reader) : TreeReader(reader) {}

  ast::UpdateOperation operation(Rules::UpdateOperationContext* rule) {
    if (auto* part = rule->modify()) return {.span = span(rule), .form = modify(part)};
    if (auto* part = rule->load()) {
      return {span(rule), has(part, Tokens::SILENT),
              ast::Load{build_term(*this, part->source), iri_if(part->into)}};
    }
    if (auto* part = rule->manageGraph())
      return {span(rule), has(part, Tokens::SILENT), manage(part)};
    return {span(rule), has(rule->transferGraph(), Tokens::SILENT),
            transfer(rule->transferGraph())};
  }

 private:
  // Triples that have one graph.
  struct Block {
    SourceSpan span;
    std::optional<ast::Term> graph;
    std::vector<ast::Statement> statements;
  };

  ast::ManageGraph manage(Rules::ManageGraphContext* rule) const {
    using Action = ast::ManageGraph::Action;
    ast::ManageGraph result{Action::clear, target(rule)};
    if (first_token(rule) == Tokens::DROP) result.action = Action::drop;
    if (first_token(rule) == Tokens::CREATE) result.action = Action::create;
    return result;
  }

  ast::TransferGraph transfer(Rules::TransferGraphContext* rule) const {
    using Action = ast::TransferGraph::Action;
    ast::TransferGraph result{Action::add, target(rule->source), target(rule->target)};
    if (first_token(rule) == Tokens::MOVE) result.action = Action::move;
    if (first_token(rule) == Tokens::COPY) result.action = Action::copy;
    return result;
  }

  template <class Target>
  ast::GraphTarget target(Target* rule) const {
    using Kind = ast::GraphTarget::Kind;
    switch (last_token(rule)) {
      case Tokens::DEFAULT: return {.kind = Kind::default_graph};
      case Tokens::NAMED: return {.kind = Kind::named};
      case Tokens::ALL: return {.kind = Kind::all};
      default: return {Kind::graph, iri_if(rule->iri())};
    }
  }

  ast::Modify modify(Rules::ModifyContext* rule) {
    using Use = TripleSite::Use;
    const bool is_data = has(rule, Tokens::DATA);
    const std::vector<Block> removed =
        blocks(rule->removed, {.use = is_data ? Use::delete_data : Use::remove});
    const std::vector<Block> inserted =
        blocks(rule->inserted, is_data ? TripleSite{Use::insert_data, &data_labels_, rule}
                                       : TripleSite{.use = Use::construct});
    ast::Modify modify{.with = iri_if(rule->iri()),
                       .removed = as_template(span(rule), removed),
                       .inserted = as_template(span(rule), inserted)};
    if (has(rule, Tokens::WHERE)) modify.where = as_pattern(span(rule->removed), removed);
    if (auto* pattern = rule->updatePattern()) {
      modify.dataset = build_each(pattern->usingClause(), [&](auto* part) {
        return ast::DatasetClause{build_term(*this, part->iri()), has(part, Tokens::NAMED)};
      });
      modify.where = build_pattern(*this, pattern->groupPattern(), pattern_labels_);
    }
    return modify;
  }

  std::vector<Block> blocks(Rules::QuadsContext* rule, TripleSite site) const {
    std::vector<Block> blocks;
    if (rule == nullptr) return blocks;
    for (auto* child : rule->children) {
      if (auto* triples = rule_as<Rules::StatementsContext>(child)) {
        site.graph.reset();
        blocks.push_back({span(triples), site.graph, build_statements(*this, triples, site)});
      } else if (auto* block = rule_as<Rules::GraphBlockContext>(child)) {
        site.graph = graph_name(block->resource(), site);
        blocks.push_back(
            {span(block), site.graph, build_statements(*this, block->statements(), site)});
      }
    }
    return blocks;
  }

  ast::Term graph_name(Rules::ResourceContext* rule, const TripleSite& site) const {
    if (site.is_data() && rule->iri() == nullptr) throw error(rule, "DATA cannot hold a variable");
    return build_term(*this, rule);
  }

  static ast::Template as_template(SourceSpan where, const std::vector<Block>& blocks) {
    ast::Template result{.span = where};
    for (const Block& block : blocks) {
      result.parts.insert(result.parts.end(), block.statements.begin(), block.statements.end());
    }
    return result;
  }

  static ast::Pattern as_pattern(SourceSpan where, std::vector<Block> blocks) {
    ast::Group group;
    for (Block& block : blocks) {
      for (ast::Statement& statement : block.statements) {
        for (ast::Triple& triple : statement.triples) triple.graph.reset();
      }
      ast::Pattern pattern(block.span, ast::BasicPattern{std::move(block.statements)});
      if (block.graph) {
        pattern = {block.span,
                   ast::GraphPattern{*block.graph, {block.span, ast::Group{{pattern}}}}};
      }
      group.elements.push_back(std::move(pattern));
    }
    return {where, std::move(group)};
  }

  std::optional<ast::Term> iri_if(Rules::IriContext* rule) const {
    return build_if(rule, [&](auto* iri) { return build_term(*this, iri); });
  }

  LabelOwners data_labels_;
  LabelOwners pattern_labels_;
};

}  // namespace

ast::Module build_module(TreeReader reader, Rules::SparqlUpdateContext* rule) {
  UpdateBuilder updates(reader);
  ast::Module result;
  bool awaits_semicolon = false;
  for (auto* child : rule->children) {
    if (auto* declaration = rule_as<Rules::SparqlDeclarationContext>(child)) {
      result.declarations.push_back(build_declaration(reader, declaration));
    } else if (auto* operation = rule_as<Rules::UpdateOperationContext>(child)) {
      result.declarations.push_back({reader.span(operation), updates.operation(operation)});
      awaits_semicolon = true;
    } else if (leaf_type(child) == Tokens::Semicolon && !std::exchange(awaits_semicolon, false)) {
      throw reader.error(leaf_token(child), "this \";\" follows no operation");
    }
  }
  return result;
}

}  // namespace xsparql::syntax
