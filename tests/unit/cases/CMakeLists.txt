xsparql_test(xsparql_rdf)
add_dependencies(test_cases xsparql)
target_compile_definitions(test_cases PRIVATE XSPARQL_PROGRAM="$<TARGET_FILE:xsparql>")
