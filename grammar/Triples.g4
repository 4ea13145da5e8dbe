// Patterns, templates and updates share these rules. The AST builder refuses what has no place in
// one of them, such as a property path in a template.
parser grammar Triples;

graphTemplate
  @init { $ctx->region = Region::graph_template; }
  : '{' statements? '}'
  ;

// A loop, since the usual right recursion would nest as deep as the list is long.
statements : triples ('.' (ANNOTATION_AHEAD annotation)? triples?)* ;

triples
  : node properties?
  | ANNOTATED_TRIPLE_AHEAD '(' node property ')' ':' annotation
  ;

properties : property (';' property?)* ;
property   : verb object (',' object)* ;
verb       : VARIABLE | propertyPath | computedTerm ;
object     : node (GRAPH_NAME_AHEAD term)? ;
node       : term | '[' properties? ']' | '(' node* ')' ;

// Terms

term     : VARIABLE | iri | rdfLiteral | BLANK_LABEL | computedTerm ;
resource : VARIABLE | iri ;
iri      : IRI | PREFIXED_NAME ;

rdfLiteral
  : RDF_STRING (language | datatype)?
  | (RDF_INTEGER | RDF_DECIMAL | RDF_DOUBLE | 'TRUE' | 'FALSE') datatype?
  ;
language : LANGUAGE_TAG | '@' (WORD | embeddedExpr) ;
datatype : '^^' (iri | computedIri | embeddedExpr localPart?) ;

computedTerm
  : embeddedExpr (localPart | language | datatype)?
  | computedIri
  | LABEL_PART embeddedExpr
  | computedLabel
  ;
computedIri : iriExpr '>' | PREFIX_PART embeddedExpr ;
localPart   : LOCAL_PART | COLON_PART embeddedExpr ;

iriExpr
  @init { $ctx->region = Region::xquery; }
  : '<{' expr? '}'
  ;

computedLabel
  @init { $ctx->region = Region::xquery; }
  : '_:{' expr? '}'
  ;

// Property paths

propertyPath : pathSequence ('|' pathSequence)* ;
pathSequence : pathStep ('/' pathStep)* ;
pathStep
  : '^'?
    ( link
    | '!' (excludedLink | '(' (excludedLink ('|' excludedLink)*)? ')')
    | '(' propertyPath ')'
    ) times=('?' | '*' | '+')?
  ;
excludedLink : '^'? link ;
link         : iri | 'a' ;

// Annotations. Their domain gives them a meaning, so any brackets and separators will do here.

annotation
  : VARIABLE
  | embeddedExpr
  | IRI | PREFIXED_NAME | RDF_STRING | RDF_INTEGER | RDF_DECIMAL | RDF_DOUBLE
  | ('+' | '-')? (WORD | INFINITY_SIGN)
  | '[' annotations ']'
  | '(' annotations ')'
  | SET_OPEN annotations '}'
  ;
annotations : annotation ((',' | '&' | '|') annotation)* ;
