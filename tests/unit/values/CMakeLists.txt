xsparql_test(xsparql_model)
