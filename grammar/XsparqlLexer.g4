// The shapes of lexemes, with one mode for each kind of text, and the vocabulary of keywords and
// symbols. The parser's position picks the mode and the reading of a lexeme: see README.md.
lexer grammar XsparqlLexer;

tokens {
  // Names, told apart by what follows them.
  AXIS_NAME, CALL_NAME, FUNCTION_NAME,
  // Second readings of keywords.
  ARRAY_TEST, ATTRIBUTE_TEST, COMMENT_TEST, ELEMENT_TEST, INSTRUCTION_TEST, MAP_TEST, TEXT_TEST,
  // Second readings of symbols.
  EMBED_OPEN, LIST_COMMA, ONE_OR_MORE, PLACEHOLDER, SET_OPEN, TAG_OPEN, ZERO_OR_MORE,
  // Symbols outside ASCII.
  INFINITY_SIGN, SUBSUMED_BY,
  // The written part of a computed name: `p:{e}`, `{e}:name`, `{e}:{e}` and `_:b{e}`.
  PREFIX_PART, LOCAL_PART, COLON_PART, LABEL_PART,
  // Markers. They are empty, and say what a look at the text ahead has found.
  SPARQL_FOR_AHEAD, SQL_FOR_AHEAD, ANNOTATION_AHEAD, ANNOTATED_TRIPLE_AHEAD, CONSTANT_AHEAD,
  GRAPH_NAME_AHEAD, SORT_KEY_AHEAD, SOURCE_CALL_AHEAD
}

// XQuery

NAME     : NcName ;
QNAME    : NcName ':' NcName ;
URI_NAME : BracedUri NcName ;
WILDCARD : NcName ':*' | '*:' NcName | BracedUri '*' ;
INTEGER  : [0-9]+ ;
DECIMAL  : '.' [0-9]+ | [0-9]+ '.' [0-9]* ;
DOUBLE   : ('.' [0-9]+ | [0-9]+ ('.' [0-9]*)?) Exponent ;
STRING   : DoubleQuoted | SingleQuoted ;
SYMBOL   : . ;

fragment NcName       : (Letter | '_') (Letter | Mark | [_0-9.-])* ;
fragment BracedUri    : 'Q{' ~[{}]* '}' ;
fragment Exponent     : [eE] [+-]? [0-9]+ ;
fragment DoubleQuoted : '"' (~'"' | '""')* '"' ;
fragment SingleQuoted : '\'' (~'\'' | '\'\'')* '\'' ;
fragment Mark         : [\u00B7\u0300-\u036F\u203F\u2040] ;
fragment Letter
  : [A-Za-z\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u02FF\u0370-\u037D\u037F-\u1FFF\u200C\u200D]
  | [\u2070-\u218F\u2C00-\u2FEF\u3001-\uD7FF\uF900-\uFDCF\uFDF0-\uFFFD\u{10000}-\u{EFFFF}]
  ;

mode SPARQL_MODE;

WORD          : Prefix ;
PREFIXED_NAME : Prefix? ':' (LocalStart ((LocalChar | '.')* LocalChar)?)? ;
BLANK_LABEL   : '_:' VariableStart ((PrefixChar | '.')* PrefixChar)? ;
VARIABLE      : [?$] VariableStart (VariableStart | Mark)* ;
IRI           : '<' (~[<>"{}|^`\\\u0000-\u0020] | '\\' [uU])* '>' ;
LANGUAGE_TAG  : '@' [a-zA-Z]+ ('-' [a-zA-Z0-9]+)* ;
RDF_INTEGER   : [+-]? [0-9]+ ;
RDF_DECIMAL   : [+-]? [0-9]* '.' [0-9]+ ;
RDF_DOUBLE    : [+-]? ('.' [0-9]+ | [0-9]+ ('.' [0-9]*)?) Exponent ;
RDF_STRING
  : '"' (~["\\\n\r] | '\\' .)* '"'
  | '\'' (~['\\\n\r] | '\\' .)* '\''
  | '"""' (('"' | '""')? (~["\\] | '\\' .))* '"""'
  | '\'\'\'' (('\'' | '\'\'')? (~['\\] | '\\' .))* '\'\'\''
  ;
SPARQL_SYMBOL : . -> type(SYMBOL) ;

fragment Prefix        : (Letter | CodePoint) ((PrefixChar | '.')* PrefixChar)? ;
fragment PrefixChar    : VariableStart | Mark | '-' ;
fragment VariableStart : Letter | [_0-9] | CodePoint ;
fragment LocalStart    : VariableStart | ':' | '%' Hex Hex | '\\' [_~.!$&'()*+,;=/?#@%-] ;
fragment LocalChar     : LocalStart | Mark | '-' ;
fragment CodePoint     : '\\' [uU] Hex ;  // The other digits are name characters.
fragment Hex           : [0-9a-fA-F] ;

mode SQL_MODE;

SQL_NAME     : SqlIdentifier ('.' SqlIdentifier)* ;
SQL_NUMBER   : ('.' [0-9]+ | [0-9]+ ('.' [0-9]*)?) Exponent? ;
SQL_STRING   : SingleQuoted ;
SQL_VARIABLE : '$' NcName -> type(VARIABLE) ;
SQL_SYMBOL   : . -> type(SYMBOL) ;

fragment SqlIdentifier : (Letter | '_') (Letter | Mark | [_0-9-])* | DoubleQuoted ;

mode TAG_MODE;

TAG_NAME   : NcName (':' NcName)? ;
TAG_SPACE  : [ \t\n\r]+ ;
TAG_SYMBOL : . -> type(SYMBOL) ;

mode QUOTE_MODE;

QUOTE_TEXT   : (~["{}<] | '""' | '{{' | '}}')+ ;
QUOTE_SYMBOL : . -> type(SYMBOL) ;

mode APOSTROPHE_MODE;

APOSTROPHE_TEXT   : (~['{}<] | '\'\'' | '{{' | '}}')+ ;
APOSTROPHE_SYMBOL : . -> type(SYMBOL) ;

mode CONTENT_MODE;

CONTENT_TEXT   : (~[{}<] | '{{' | '}}')+ ;
CONTENT_SYMBOL : . -> type(SYMBOL) ;

mode STRING_MODE;

STRING_TEXT   : ~[`\]]+ ;
STRING_SYMBOL : . -> type(SYMBOL) ;

mode CDATA_MODE;

CDATA_REST   : .*? ']]>' ;
CDATA_SYMBOL : . -> type(SYMBOL) ;

mode COMMENT_MODE;

COMMENT_REST   : .*? '-->' ;
COMMENT_SYMBOL : . -> type(SYMBOL) ;

mode INSTRUCTION_MODE;

INSTRUCTION_REST   : .*? '?>' ;
INSTRUCTION_SYMBOL : . -> type(SYMBOL) ;

mode PRAGMA_MODE;

PRAGMA_REST   : .*? '#)' ;
PRAGMA_SYMBOL : . -> type(SYMBOL) ;

// This mode is never entered: its spellings fill the table in which words and symbols are looked
// up. Keywords in upper case ignore case.
mode VOCABULARY;

LeftParen : '(' ;     RightParen : ')' ;     LeftBracket : '[' ;    RightBracket : ']' ;
LeftBrace : '{' ;     RightBrace : '}' ;     Comma : ',' ;          Semicolon : ';' ;
Colon : ':' ;         TwoColons : '::' ;     Becomes : ':=' ;       Arrow : '=>' ;
Dot : '.' ;           TwoDots : '..' ;       Slash : '/' ;          TwoSlashes : '//' ;
Plus : '+' ;          Minus : '-' ;          Star : '*' ;           Question : '?' ;
Equal : '=' ;         NotEqual : '!=' ;      Unequal : '<>' ;       Bang : '!' ;
Less : '<' ;          LessEqual : '<=' ;     Greater : '>' ;        GreaterEqual : '>=' ;
Precedes : '<<' ;     Follows : '>>' ;       Bar : '|' ;            TwoBars : '||' ;
Ampersand : '&' ;     TwoAmpersands : '&&' ; Caret : '^' ;          TwoCarets : '^^' ;
Dollar : '$' ;        AtSign : '@' ;         Hash : '#' ;           Percent : '%' ;
Quote : '"' ;         Apostrophe : '\'' ;    EmptyTagClose : '/>' ; EndTagOpen : '</' ;
CommentOpen : '<!--' ; InstructionOpen : '<?' ; CdataOpen : '<![CDATA[' ; PragmaOpen : '(#' ;
StringOpen : '``[' ;  StringClose : ']``' ;  HoleOpen : '`{' ;      HoleClose : '}`' ;
IriOpen : '<{' ;      BlankOpen : '_:{' ;

A : 'a' ; Allowing : 'allowing' ; And : 'and' ; Array : 'array' ; As : 'as' ;
Ascending : 'ascending' ; At : 'at' ; Attribute : 'attribute' ; BaseUri : 'base-uri' ;
BoundarySpace : 'boundary-space' ; By : 'by' ; Case : 'case' ; Cast : 'cast' ;
Castable : 'castable' ; Catch : 'catch' ; Collation : 'collation' ; Comment : 'comment' ;
Construction : 'construction' ; Context : 'context' ; CopyNamespaces : 'copy-namespaces' ;
Count : 'count' ; DecimalFormat : 'decimal-format' ; Declare : 'declare' ; Default : 'default' ;
Descending : 'descending' ; Div : 'div' ; Document : 'document' ; DocumentNode : 'document-node' ;
Element : 'element' ; Else : 'else' ; Empty : 'empty' ; EmptySequence : 'empty-sequence' ;
Encoding : 'encoding' ; End : 'end' ; Eq : 'eq' ; Every : 'every' ; Except : 'except' ;
External : 'external' ; For : 'for' ; Function : 'function' ; Ge : 'ge' ; Greatest : 'greatest' ;
Group : 'group' ; Gt : 'gt' ; Idiv : 'idiv' ; If : 'if' ; Import : 'import' ; In : 'in' ;
Inherit : 'inherit' ; Instance : 'instance' ; Intersect : 'intersect' ; Is : 'is' ; Item : 'item' ;
Lax : 'lax' ; Le : 'le' ; Least : 'least' ; Let : 'let' ; Lt : 'lt' ; Map : 'map' ; Mod : 'mod' ;
Module : 'module' ; Namespace : 'namespace' ; NamespaceNode : 'namespace-node' ; Ne : 'ne' ;
Next : 'next' ; NoInherit : 'no-inherit' ; NoPreserve : 'no-preserve' ; Node : 'node' ; Of : 'of' ;
Only : 'only' ; Option : 'option' ; Or : 'or' ; Order : 'order' ; Ordered : 'ordered' ;
Ordering : 'ordering' ; Preserve : 'preserve' ; Previous : 'previous' ;
ProcessingInstruction : 'processing-instruction' ; Return : 'return' ; Satisfies : 'satisfies' ;
Schema : 'schema' ; SchemaAttribute : 'schema-attribute' ; SchemaElement : 'schema-element' ;
Sliding : 'sliding' ; Some : 'some' ; Stable : 'stable' ; Start : 'start' ; Strict : 'strict' ;
Strip : 'strip' ; Switch : 'switch' ; Text : 'text' ; Then : 'then' ; To : 'to' ; Treat : 'treat' ;
Try : 'try' ; Tumbling : 'tumbling' ; Type : 'type' ; Typeswitch : 'typeswitch' ; Union : 'union' ;
Unordered : 'unordered' ; Validate : 'validate' ; Variable : 'variable' ; Version : 'version' ;
When : 'when' ; Where : 'where' ; Window : 'window' ; Xquery : 'xquery' ;

ADD : 'ADD' ; ALL : 'ALL' ; AND : 'AND' ; AS : 'AS' ; ASC : 'ASC' ; ASCENDING : 'ASCENDING' ;
ASK : 'ASK' ; ASSIGN : 'ASSIGN' ; BASE : 'BASE' ; BIND : 'BIND' ; BINDINGS : 'BINDINGS' ;
BY : 'BY' ; CLEAR : 'CLEAR' ; CONSTRUCT : 'CONSTRUCT' ; COPY : 'COPY' ; CREATE : 'CREATE' ;
DATA : 'DATA' ; DEFAULT : 'DEFAULT' ; DELETE : 'DELETE' ; DESC : 'DESC' ;
DESCENDING : 'DESCENDING' ; DESCRIBE : 'DESCRIBE' ; DISTINCT : 'DISTINCT' ; DROP : 'DROP' ;
ENDPOINT : 'ENDPOINT' ; EXISTS : 'EXISTS' ; FALSE_WORD : 'FALSE' ; FILTER : 'FILTER' ;
FROM : 'FROM' ; GRAPH : 'GRAPH' ; GROUP : 'GROUP' ; GROUPBY : 'GROUPBY' ; HAVING : 'HAVING' ;
IN : 'IN' ; INSERT : 'INSERT' ; INTO : 'INTO' ; IS : 'IS' ; LIMIT : 'LIMIT' ; LOAD : 'LOAD' ;
MINUS : 'MINUS' ; MOVE : 'MOVE' ; NAMED : 'NAMED' ; NOT : 'NOT' ; NULL_WORD : 'NULL' ;
OFFSET : 'OFFSET' ; OPTIONAL : 'OPTIONAL' ; OR : 'OR' ; ORDER : 'ORDER' ; ORDERBY : 'ORDERBY' ;
PREFIX : 'PREFIX' ; REDUCED : 'REDUCED' ; ROW : 'ROW' ; SELECT : 'SELECT' ;
SEPARATOR : 'SEPARATOR' ; SERVICE : 'SERVICE' ; SILENT : 'SILENT' ; SQLQUERY : 'SQLQUERY' ;
TO : 'TO' ; TRUE_WORD : 'TRUE' ; UNDEF : 'UNDEF' ; UNION : 'UNION' ; USING : 'USING' ;
VALUES : 'VALUES' ; WHERE : 'WHERE' ; WITH : 'WITH' ;
