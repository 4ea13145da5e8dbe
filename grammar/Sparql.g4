parser grammar Sparql;

// Queries

sparqlFor
  @init { $ctx->region = Region::sparql; }
  : SPARQL_FOR_AHEAD selection dataset 'WHERE' groupPattern solutionModifiers
  ;

query
  @init { $ctx->region = Region::sparql; }
  : ('SELECT' selection | 'ASK') dataset 'WHERE'? groupPattern solutionModifiers
  | 'DESCRIBE' (resource+ | '*') dataset ('WHERE'? groupPattern)? solutionModifiers
  ;

// XSPARQL allows a template with no pattern after it.
constructQuery
  @init { $ctx->region = Region::sparql; }
  : 'CONSTRUCT'
    ( graphTemplate (dataset 'WHERE'? groupPattern solutionModifiers)?
    | dataset 'WHERE' groupPattern solutionModifiers
    )
  ;

subSelect  : 'SELECT' selection 'WHERE'? groupPattern solutionModifiers ;
selection  : ('DISTINCT' | 'REDUCED')? ('*' | projection (LIST_COMMA? projection)*) ;
projection : VARIABLE | '(' sparqlExpr 'AS' VARIABLE ')' ;
dataset    : fromClause* ('ENDPOINT' resource)? ;
fromClause : 'FROM' 'NAMED'? (resource | sourceCall) ;

sourceCall
  @init { $ctx->region = Region::xquery; }
  : SOURCE_CALL_AHEAD CALL_NAME argumentList
  ;

solutionModifiers
  : ('GROUP' 'BY' key (LIST_COMMA? key)*)?
    ('HAVING' constraint (LIST_COMMA? constraint)*)?
    ('ORDER' 'BY' sortKey (LIST_COMMA? sortKey)*)?
    ( 'LIMIT' limit=RDF_INTEGER ('OFFSET' offset=RDF_INTEGER)?
    | 'OFFSET' offset=RDF_INTEGER ('LIMIT' limit=RDF_INTEGER)?
    )?
    inlineData?
  ;

key        : VARIABLE | '(' sparqlExpr ('AS' VARIABLE)? ')' | call | iriCall ;
sortKey    : ('ASC' | 'DESC') '(' sparqlExpr ')' | key ('ASCENDING' | 'DESCENDING')? ;
constraint : '(' sparqlExpr ')' | call | iriCall ;

inlineData
  @init { $ctx->region = Region::pattern; }
  : ('VALUES' | 'BINDINGS') (VARIABLE+ | '(' VARIABLE* ')') '{' dataRow* '}'
  ;
dataRow   : dataValue | '(' dataValue* ')' ;
dataValue : iri | rdfLiteral | 'UNDEF' ;

// Patterns

groupPattern
  @init { $ctx->region = Region::pattern; }
  : '{' (subSelect | statements? (patternElement '.'? statements?)*) '}'
  ;

patternElement
  : groupPattern ('UNION' groupPattern)*
  | ('OPTIONAL' | 'MINUS') groupPattern
  | ('GRAPH' | 'SERVICE' 'SILENT'?) resource groupPattern
  | 'FILTER' constraint
  | 'BIND' '(' sparqlExpr 'AS' VARIABLE ')'
  | inlineData
  // AnQL
  | 'ASSIGN' sparqlExpr 'AS' VARIABLE
  | 'GROUPBY' '(' (VARIABLE (','? VARIABLE)*)? ')' (','? namedAggregate)*
  | 'ORDERBY' sortKey ((SORT_KEY_AHEAD | ',') sortKey)*
  | 'LIMIT' RDF_INTEGER
  ;

namedAggregate : builtinCall 'AS' VARIABLE ;

// Expressions. The AST builder makes `&&` bind tighter than `||`, and `*` tighter than `+`.

sparqlExpr : relation (operators+=('||' | '&&') relation)* ;
relation   : arithmetic (comparator arithmetic | 'NOT'? 'IN' '(' sparqlExprs? ')')? ;
comparator : '=' | '!=' | '<' | '<=' | '>' | '>=' | SUBSUMED_BY ;
arithmetic : factor (operators+=('+' | '-' | '*' | '/') factor)* ;

factor
  : sign=('!' | '+' | '-')?
    ( VARIABLE
    | rdfLiteral
    | iri iriArguments?
    | call
    | '(' sparqlExpr ')'
    | CONSTANT_AHEAD annotation
    )
  ;

call         : builtinCall | 'NOT'? 'EXISTS' groupPattern ;
iriCall      : iri iriArguments ;
iriArguments : '(' ('DISTINCT'? sparqlExprs)? ')' ;
sparqlExprs  : sparqlExpr (',' sparqlExpr)* ;

// Aggregates too. No function's name is a keyword.
builtinCall
  : CALL_NAME '(' ('DISTINCT'? ('*' | sparqlExprs) (';' 'SEPARATOR' '=' RDF_STRING)?)? ')'
  ;
