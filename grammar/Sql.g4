parser grammar Sql;

sqlFor
  @init { $ctx->region = Region::sql; }
  : SQL_FOR_AHEAD 'DISTINCT'? ('*' | 'ROW' VARIABLE | sqlSelection (',' sqlSelection)*)
    'FROM' (sqlStatement | sqlTable (',' sqlTable)* ('WHERE' sqlCondition)?)
  ;

sqlSelection : sqlReference ('AS' VARIABLE)? | '(' sqlReference 'AS' VARIABLE ')' ;

sqlStatement
  @init { $ctx->region = Region::xquery; }
  : 'SQLQUERY' '(' exprSingle ')'
  ;

sqlTable
  : parts+=(SQL_NAME | VARIABLE) ('.' parts+=(SQL_NAME | VARIABLE))* alias=(SQL_NAME | VARIABLE)?
  ;

sqlCondition   : sqlConjunction ('OR' sqlConjunction)* ;
sqlConjunction : sqlTest ('AND' sqlTest)* ;

sqlTest
  : 'NOT' sqlTest
  | '(' sqlCondition ')'
  | left=sqlOperand (sqlComparator right=sqlOperand | 'IS' 'NOT'? 'NULL')
  ;

sqlComparator : '=' | '!=' | '<>' | '<' | '<=' | '>' | '>=' ;
sqlOperand    : sqlReference | ('+' | '-')? SQL_NUMBER | SQL_STRING | VARIABLE | embeddedExpr ;

// A column or a function call.
sqlReference : SQL_NAME ('(' ('*' | 'DISTINCT'? sqlOperand (',' sqlOperand)*)? ')')? ;
