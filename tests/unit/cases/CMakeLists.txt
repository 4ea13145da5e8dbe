xsparql_test(xsparql_rdf)
add_dependencies(test_cases xsparql)
target_compile_definitions(test_cases PRIVATE XSPARQL_PROGRAM="$<TARGET_FILE:xsparql>")

add_subdirectory("${PROJECT_SOURCE_DIR}/examples/library" library)
add_dependencies(test_cases tour distances)
target_compile_definitions(test_cases PRIVATE LIBRARY_EXAMPLES="$<TARGET_FILE_DIR:tour>/")

add_dependencies(test_cases reference)
target_compile_definitions(test_cases PRIVATE REFERENCE="${PROJECT_BINARY_DIR}/cli/reference/")
