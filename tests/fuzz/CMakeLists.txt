file(GLOB targets CONFIGURE_DEPENDS targets/*.cpp)

add_executable(test_fuzz replay_test.cpp ${targets})
target_link_libraries(test_fuzz PRIVATE xsparql_test_main xsparql_support xsparql_settings
  xsparql_execution xsparql_mappings xsparql_optimizer xsparql_rdf xsparql_records xsparql_store)
set_target_properties(test_fuzz PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests")
add_test(NAME fuzz COMMAND test_fuzz WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")

if(NOT XSPARQL_FUZZ)
  return()
endif()

# xsparql_fuzzer(<name> <target>...) makes the program fuzz_<name> from targets/<name>.cpp.
function(xsparql_fuzzer name)
  add_executable(fuzz_${name} EXCLUDE_FROM_ALL fuzzer.cpp targets/${name}.cpp)
  target_compile_definitions(fuzz_${name} PRIVATE XSPARQL_FUZZ_TARGET=${name})
  target_compile_options(fuzz_${name} PRIVATE -O1)
  target_link_libraries(fuzz_${name} PRIVATE xsparql_settings ${ARGN})
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  set_target_properties(fuzz_${name} PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/fuzz")
endfunction()

xsparql_fuzzer(annotations xsparql_rdf xsparql_support)
xsparql_fuzzer(compiler xsparql_execution xsparql_lowering xsparql_optimizer)
xsparql_fuzzer(csv xsparql_records)
xsparql_fuzzer(json_path xsparql_functions)
xsparql_fuzzer(rdf_xml xsparql_rdf xsparql_support)
xsparql_fuzzer(store_file xsparql_store)
xsparql_fuzzer(templates xsparql_mappings)
