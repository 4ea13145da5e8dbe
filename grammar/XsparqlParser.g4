// XQuery 3.1, SPARQL 1.1, AnQL and the SQL clause as one LL(1) grammar: see README.md.
// A rule's `region` says how the text after its first token is read. Rules inherit it.
parser grammar XsparqlParser;

options {
  tokenVocab = XsparqlLexer;
  contextSuperClass = RuleNode;
}

import Prolog, Expressions, Constructors, Types, Sparql, Triples, Update, Sql;

@header {
#include "grammar/rule_node.hpp"
}

program
  : versionDeclaration? (moduleHeader declaration* | declaration* (query | expr)) EOF
  ;

sparqlQuery
  : sparqlDeclaration* (query | constructQuery) EOF
  ;

ruleFile
  : (sparqlDeclaration | constructQuery ';'?)* EOF
  ;

sparqlUpdate
  : sparqlDeclaration* (updateOperation (';' sparqlDeclaration* updateOperation?)*)? EOF
  ;
