xsparql_test(xsparql_api)
