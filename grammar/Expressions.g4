parser grammar Expressions;

expr : exprSingle (',' exprSingle)* ;

enclosedExpr
  @init { $ctx->region = Region::xquery; }
  : '{' expr? '}'
  ;

// Braces where XQuery has none: as an operand, an attribute value, an RDF term or a SQL value.
embeddedExpr
  @init { $ctx->region = Region::xquery; }
  : EMBED_OPEN expr? '}'
  ;

exprSingle
  : operatorExpr
  | flworExpr
  | quantifiedExpr
  | ifExpr
  | switchExpr
  | typeswitchExpr
  | tryExpr
  | constructQuery
  ;

// FLWOR

flworExpr     : initialClause clause* ('return' exprSingle | 'CONSTRUCT' graphTemplate) ;
initialClause : 'for' (forBindings | window | sparqlFor | sqlFor) | letClause ;
clause        : initialClause | whereClause | groupByClause | orderByClause | countClause ;

forBindings : forBinding (',' forBinding)* ;
forBinding  : binding ('allowing' 'empty')? ('at' variable)? 'in' exprSingle ;
letClause   : 'let' letBinding (',' letBinding)* ;
letBinding  : binding ':=' exprSingle ;
whereClause : 'where' exprSingle ;
countClause : 'count' variable ;

window
  : 'tumbling' 'window' binding 'in' exprSingle 'start' windowCondition windowEnd?
  | 'sliding' 'window' binding 'in' exprSingle 'start' windowCondition windowEnd
  ;
windowEnd : 'only'? 'end' windowCondition ;
windowCondition
  : current=variable? ('at' position=variable)? ('previous' previous=variable)?
    ('next' next=variable)? 'when' exprSingle
  ;

groupByClause : 'group' 'by' groupingKey (',' groupingKey)* ;
groupingKey   : variable (('as' sequenceType)? ':=' exprSingle)? ('collation' STRING)? ;

orderByClause : 'stable'? 'order' 'by' orderKey (',' orderKey)* ;
orderKey
  : exprSingle ('ascending' | 'descending')? ('empty' ('greatest' | 'least'))? ('collation' STRING)?
  ;

// Conditions

quantifiedExpr
  : ('some' | 'every') quantifiedBinding (',' quantifiedBinding)* 'satisfies' exprSingle
  ;
quantifiedBinding : binding 'in' exprSingle ;

ifExpr : 'if' '(' expr ')' 'then' whenTrue=exprSingle 'else' whenFalse=exprSingle ;

switchExpr : 'switch' '(' expr ')' switchCase+ 'default' 'return' exprSingle ;
switchCase : ('case' values+=exprSingle)+ 'return' result=exprSingle ;

typeswitchExpr : 'typeswitch' '(' expr ')' typeswitchCase+ 'default' variable? 'return' exprSingle ;
typeswitchCase : 'case' (variable 'as')? sequenceType ('|' sequenceType)* 'return' exprSingle ;

tryExpr     : 'try' enclosedExpr catchClause+ ;
catchClause : 'catch' nameTest ('|' nameTest)* enclosedExpr ;

// Operators

// The AST builder groups the operands: a rule for each level would make every parse tree deep.
operatorExpr : operand (binaryOperator operand)* ;

// The levels, loosest first.
binaryOperator
  : 'or'
  | 'and'
  | '=' | '!=' | '<' | '<=' | '>' | '>=' | 'eq' | 'ne' | 'lt' | 'le' | 'gt' | 'ge'
        | 'is' | '<<' | '>>'
  | '||'
  | 'to'
  | '+' | '-'
  | '*' | 'div' | 'idiv' | 'mod'
  | 'union' | '|'
  | 'intersect' | 'except'
  ;

operand
  : signs+=('+' | '-')* (path ('!' path)* | validateExpr | extensionExpr) arrow*
    ('cast' 'as' cast=singleType)? ('castable' 'as' castable=singleType)?
    ('treat' 'as' treat=sequenceType)? ('instance' 'of' instance=sequenceType)?
  ;

arrow         : '=>' (name | variable | parenthesizedExpr) argumentList ;
validateExpr  : 'validate' ('lax' | 'strict' | 'type' name)? '{' expr '}' ;
extensionExpr : pragma+ enclosedExpr ;

pragma
  @init { $ctx->region = Region::pragma; }
  : '(#' PRAGMA_REST
  ;

// Paths

path
  : '/' (step (('/' | '//') step)*)?
  | '//'? step (('/' | '//') step)*
  ;

step         : primary postfix* | axisStep ;
axisStep     : ('..' | (AXIS_NAME '::' | '@')? (kindTest | nameTest)) predicate* ;
nameTest     : name | WILDCARD ;
postfix      : predicate | argumentList | lookup ;
predicate    : '[' expr ']' ;
argumentList : '(' (argument (',' argument)*)? ')' ;
argument     : exprSingle | PLACEHOLDER ;
lookup       : '?' (NAME | INTEGER | parenthesizedExpr | '*') ;

primary
  : literal
  | variable
  | parenthesizedExpr
  | embeddedExpr
  | '.'
  | lookup
  | CALL_NAME argumentList
  | FUNCTION_NAME '#' INTEGER
  | ('ordered' | 'unordered') enclosedExpr
  | inlineFunction
  | constructor
  ;

literal           : STRING | INTEGER | DECIMAL | DOUBLE ;
name              : NAME | QNAME | URI_NAME ;
variable          : '$' name ;
binding           : variable ('as' sequenceType)? ;
parenthesizedExpr : '(' expr? ')' ;
inlineFunction    : modifier* 'function' signature enclosedExpr ;
signature         : '(' (binding (',' binding)*)? ')' ('as' sequenceType)? ;
modifier          : '%' name ('(' literal (',' literal)* ')')? ;
