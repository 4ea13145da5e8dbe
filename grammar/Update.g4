parser grammar Update;

updateOperation : load | manageGraph | transferGraph | modify ;

load          : 'LOAD' 'SILENT'? source=iri ('INTO' 'GRAPH' into=iri)? ;
transferGraph : ('ADD' | 'MOVE' | 'COPY') 'SILENT'? source=oneGraph 'TO' target=oneGraph ;
oneGraph      : 'DEFAULT' | 'GRAPH'? iri ;

manageGraph
  : ('CLEAR' | 'DROP') 'SILENT'? ('GRAPH' iri | 'DEFAULT' | 'NAMED' | 'ALL')
  | 'CREATE' 'SILENT'? 'GRAPH' iri
  ;

modify
  : 'INSERT' ('DATA' inserted=quads | inserted=quads updatePattern)
  | 'DELETE'
    ( ('DATA' | 'WHERE') removed=quads
    | removed=quads ('INSERT' inserted=quads)? updatePattern
    )
  | 'WITH' iri ('DELETE' removed=quads ('INSERT' inserted=quads)? | 'INSERT' inserted=quads)
    updatePattern
  ;

updatePattern : usingClause* 'WHERE' groupPattern ;
usingClause   : 'USING' 'NAMED'? iri ;
quads         : '{' statements? (graphBlock '.'? statements?)* '}' ;
graphBlock    : 'GRAPH' resource '{' statements? '}' ;
