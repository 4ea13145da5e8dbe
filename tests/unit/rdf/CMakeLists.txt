xsparql_test(xsparql_rdf)
