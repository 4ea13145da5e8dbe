parser grammar Types;

sequenceType : 'empty-sequence' '(' ')' | itemType occurrence? | functionTest ;
occurrence   : '?' | ZERO_OR_MORE | ONE_OR_MORE ;
singleType   : name '?'? ;

itemType
  : name
  | kindTest
  | 'item' '(' ')'
  | MAP_TEST '(' ('*' | name ',' sequenceType) ')'
  | ARRAY_TEST '(' ('*' | sequenceType) ')'
  | '(' sequenceType ')'
  ;

// An indicator after a result type belongs to that type.
functionTest
  : modifier* 'function' '('
    ( '*' ')' occurrence?
    | (parameters+=sequenceType (',' parameters+=sequenceType)*)? ')' 'as' result=sequenceType
    )
  ;

kindTest
  : ('node' | TEXT_TEST | COMMENT_TEST | 'namespace-node') '(' ')'
  | 'document-node' '(' elementTest? ')'
  | INSTRUCTION_TEST '(' (NAME | STRING)? ')'
  | elementTest
  | attributeTest
  ;

elementTest
  : ELEMENT_TEST '(' ((nodeName=name | '*') (',' typeName=name '?'?)?)? ')'
  | 'schema-element' '(' nodeName=name ')'
  ;

attributeTest
  : ATTRIBUTE_TEST '(' ((nodeName=name | '*') (',' typeName=name)?)? ')'
  | 'schema-attribute' '(' nodeName=name ')'
  ;
