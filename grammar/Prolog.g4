parser grammar Prolog;

versionDeclaration
  : 'xquery' ('version' version=STRING ('encoding' encoding=STRING)? | 'encoding' encoding=STRING)
    ';'
  ;

moduleHeader : 'module' 'namespace' NAME '=' STRING ';' ;

declaration
  : sparqlDeclaration
  | importDeclaration ';'
  | 'declare'
    ( setting
    | 'default' (defaultSetting | decimalFormat)
    | namedDecimalFormat
    | namespaceDeclaration
    | contextItemDeclaration
    | optionDeclaration
    | modifier* (variableDeclaration | functionDeclaration)
    ) ';'
  ;

sparqlDeclaration
  @init { $ctx->region = Region::sparql; }
  : 'PREFIX' WORD? PREFIXED_NAME IRI
  | 'BASE' IRI
  ;

importDeclaration
  : 'import'
    ( 'module' ('namespace' NAME '=')?
    | 'schema' ('namespace' NAME '=' | 'default' 'element' 'namespace')?
    ) STRING ('at' STRING (',' STRING)*)?
  ;

setting
  : ('boundary-space' | 'construction') ('preserve' | 'strip')
  | 'ordering' ('ordered' | 'unordered')
  | 'copy-namespaces' ('preserve' | 'no-preserve') ',' ('inherit' | 'no-inherit')
  | 'base-uri' STRING
  ;

defaultSetting
  : 'collation' STRING
  | 'order' 'empty' ('greatest' | 'least')
  | ('element' | 'function') 'namespace' STRING
  ;

decimalFormat          : 'decimal-format' decimalProperty* ;
namedDecimalFormat     : 'decimal-format' name decimalProperty* ;
decimalProperty        : NAME '=' STRING ;
namespaceDeclaration   : 'namespace' NAME '=' STRING ;
optionDeclaration      : 'option' name STRING ;
contextItemDeclaration : 'context' 'item' ('as' sequenceType)? initialValue ;
variableDeclaration    : 'variable' binding initialValue ;
initialValue           : ':=' exprSingle | 'external' (':=' exprSingle)? ;
functionDeclaration    : 'function' name signature (enclosedExpr | 'external') ;
