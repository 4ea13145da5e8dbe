xsparql_test(xsparql_io)
