xsparql_test(xsparql_xml xsparql_io)
