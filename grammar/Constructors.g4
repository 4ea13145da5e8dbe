parser grammar Constructors;

constructor
  : directNode
  | computedNode
  | mapConstructor
  | arrayConstructor
  | stringConstructor
  ;

computedNode
  : ('document' | 'text' | 'comment') body=enclosedExpr
  | ('element' | 'attribute') (name | computedName) body=enclosedExpr
  | ('namespace' | 'processing-instruction') (NAME | computedName) body=enclosedExpr
  ;
computedName : enclosedExpr ;

mapConstructor   : 'map' '{' (mapEntry (',' mapEntry)*)? '}' ;
mapEntry         : exprSingle ':' exprSingle ;
arrayConstructor : '[' (exprSingle (',' exprSingle)*)? ']' | 'array' enclosedExpr ;

stringConstructor
  @init { $ctx->region = Region::string; }
  : '``[' (STRING_TEXT | stringHole)* ']``'
  ;

stringHole
  @init { $ctx->region = Region::xquery; }
  : '`{' expr? '}`'
  ;

// XML

directNode : directElement | directComment | directInstruction ;

directElement
  @init { $ctx->region = Region::tag; }
  : TAG_OPEN TAG_NAME (TAG_SPACE directAttribute?)* ('/>' | elementContent TAG_NAME TAG_SPACE? '>')
  ;

directAttribute
  : TAG_NAME TAG_SPACE? '=' TAG_SPACE? (quoteValue | apostropheValue | embeddedExpr)
  ;

quoteValue
  @init { $ctx->region = Region::quote; }
  : '"' (QUOTE_TEXT | enclosedExpr)* '"'
  ;

apostropheValue
  @init { $ctx->region = Region::apostrophe; }
  : '\'' (APOSTROPHE_TEXT | enclosedExpr)* '\''
  ;

elementContent
  @init { $ctx->region = Region::content; }
  : '>' (CONTENT_TEXT | cdataSection | enclosedExpr | directNode)* '</'
  ;

cdataSection
  @init { $ctx->region = Region::cdata; }
  : '<![CDATA[' CDATA_REST
  ;

directComment
  @init { $ctx->region = Region::comment; }
  : '<!--' COMMENT_REST
  ;

directInstruction
  @init { $ctx->region = Region::instruction; }
  : '<?' INSTRUCTION_REST
  ;
