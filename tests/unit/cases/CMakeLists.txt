xsparql_test(xsparql_rdf)
add_dependencies(test_cases xsparql)
target_compile_definitions(test_cases PRIVATE XSPARQL_PROGRAM="$<TARGET_FILE:xsparql>")

add_executable(custom_domain_example "${PROJECT_SOURCE_DIR}/examples/custom_domain/main.cpp")
target_link_libraries(custom_domain_example PRIVATE xsparql_api xsparql_settings)
add_dependencies(test_cases custom_domain_example)
target_compile_definitions(test_cases PRIVATE
  CUSTOM_DOMAIN_EXAMPLE="$<TARGET_FILE:custom_domain_example>")
