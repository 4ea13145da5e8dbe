include(Antlr)
antlr_library(xsparql_grammar
  NAMESPACE xsparql::grammar LEXER XsparqlLexer PARSER XsparqlParser HEADERS rule_node.hpp)
