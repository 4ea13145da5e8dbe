#include "compiler/syntax/parser.hpp"

#include "compiler/syntax/building/builders.hpp"
#include "compiler/syntax/escapes.hpp"
#include "compiler/syntax/parse_tree.hpp"
#include "compiler/syntax/rule_file.hpp"

namespace xsparql::syntax {

ast::Module parse(const SourceFile& file, Dialect dialect) {
  const ProgramText text(file, dialect);
  if (dialect == Dialect::xquery) check_xml_characters(text, text.all());
  LazyTokenStream tokens(text);
  TreeParser parser(text, tokens);
  BuildState state{.text = text};
  const TreeReader reader(state);
  switch (dialect) {
    case Dialect::sparql: return build_module(reader, parser.sparqlQuery());
    case Dialect::update: return build_module(reader, parser.sparqlUpdate());
    default: return build_module(reader, parser.program());
  }
}

std::vector<ast::Module> parse_rules(const SourceFile& file) {
  const ProgramText text(file, Dialect::sparql);
  LazyTokenStream tokens(text);
  TreeParser parser(text, tokens);
  BuildState state{.text = text};
  return build_modules(TreeReader(state), parser.ruleFile());
}

}  // namespace xsparql::syntax
