#pragma once

#include <absl/container/flat_hash_map.h>

#include "compiler/syntax/ast/module.hpp"
#include "compiler/syntax/building/tree_reader.hpp"

// From parse trees to the AST. The builders also make the checks that the grammar leaves out.
namespace xsparql::syntax {

// module.cpp
ast::Module build_module(TreeReader reader, Rules::ProgramContext* rule);
ast::Module build_module(TreeReader reader, Rules::SparqlQueryContext* rule);
std::vector<ast::Module> build_modules(TreeReader reader, Rules::RuleFileContext* rule);
ast::Declaration build_declaration(TreeReader reader, Rules::SparqlDeclarationContext* rule);

// update.cpp
ast::Module build_module(TreeReader reader, Rules::SparqlUpdateContext* rule);

// expressions.cpp
ast::Expr build_expression(TreeReader reader, Rules::ExprContext* rule);
ast::Expr build_expression(TreeReader reader, Rules::ExprSingleContext* rule);
ast::Expr build_expression(TreeReader reader, Rules::SourceCallContext* rule);
ast::Expr build_literal(TreeReader reader, Rules::LiteralContext* rule);
// Empty for a token that compares nothing.
std::optional<Comparator> comparator_of(std::size_t token);

// What stands between the braces of any rule that is `{ expr? }`.
template <class Braces>
ast::Expr build_enclosed(TreeReader reader, Braces* rule) {
  if (rule->expr() == nullptr) return {reader.span(rule), ast::SequenceExpr{}};
  return build_expression(reader, rule->expr());
}

// clauses.cpp
ast::Expr build_flwor(TreeReader reader, Rules::FlworExprContext* rule);

// sql_clause.cpp
ast::SqlClause build_sql_clause(TreeReader reader, Rules::SqlForContext* rule);

// constructors.cpp
ast::Expr build_constructor(TreeReader reader, Rules::ConstructorContext* rule);

// types.cpp
ast::Name build_name(TreeReader reader, Rules::NameContext* rule);
ast::Name build_variable(TreeReader reader, Rules::VariableContext* rule);
ast::NameTest build_name_test(TreeReader reader, Rules::NameTestContext* rule);
std::string build_uri(TreeReader reader, antlr4::tree::TerminalNode* literal);
ast::Binding build_binding(TreeReader reader, Rules::BindingContext* rule);
ast::SequenceType build_type(TreeReader reader, Rules::SequenceTypeContext* rule);
ast::SequenceType build_type(TreeReader reader, Rules::SingleTypeContext* rule);
ast::ItemType build_item_type(TreeReader reader, Rules::SequenceTypeContext* rule);
ast::ItemType build_kind_test(TreeReader reader, Rules::KindTestContext* rule);
std::vector<ast::Modifier> build_modifiers(TreeReader reader,
                                           const std::vector<Rules::ModifierContext*>& rules);
// It has no modifiers and no body yet.
ast::FunctionExpr build_signature(TreeReader reader, Rules::SignatureContext* rule);

// The basic pattern, or the INSERT DATA operation, that each blank node label belongs to.
using LabelOwners = absl::flat_hash_map<std::string, const antlr4::ParserRuleContext*>;

// patterns.cpp
ast::SparqlClause build_sparql_clause(TreeReader reader, Rules::SparqlForContext* rule);
ast::Expr build_query(TreeReader reader, Rules::QueryContext* rule);
ast::Expr build_query(TreeReader reader, Rules::ConstructQueryContext* rule);
ast::Pattern build_pattern(TreeReader reader, Rules::GroupPatternContext* rule,
                           LabelOwners& labels);

// Where some triples stand, which settles what they may hold.
struct TripleSite {
  enum class Use : std::uint8_t {
    pattern,
    short_construct,
    construct,
    insert_data,
    remove,
    delete_data
  };
  Use use;
  LabelOwners* labels = nullptr;
  const antlr4::ParserRuleContext* owner = nullptr;
  std::optional<ast::Term> graph;

  bool is_data() const { return use == Use::insert_data || use == Use::delete_data; }
};

// triples.cpp
ast::Template build_template(TreeReader reader, Rules::GraphTemplateContext* rule);
std::vector<ast::Statement> build_statements(TreeReader reader, Rules::StatementsContext* rule,
                                             const TripleSite& site);
ast::Name build_variable(TreeReader reader, antlr4::Token* variable);
ast::Term build_term(TreeReader reader, antlr4::tree::TerminalNode* variable);
ast::Term build_term(TreeReader reader, Rules::IriContext* rule);
ast::Term build_term(TreeReader reader, Rules::ResourceContext* rule);
ast::Term build_term(TreeReader reader, Rules::RdfLiteralContext* rule);
ast::Annotation build_annotation(TreeReader reader, Rules::AnnotationContext* rule);

}  // namespace xsparql::syntax
