# These start the program, and talk to it as clients do.
find_program(XSPARQL_PYTHON python3 HINTS /usr/bin)
add_test(NAME endpoint COMMAND "${XSPARQL_PYTHON}" -B endpoint_test.py
  WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
set(tests endpoint)

file(GLOB page CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/workbench/dist/index.html")
if(page)
  add_test(NAME workbench COMMAND npm test WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}/workbench")
  list(APPEND tests workbench)
endif()
set_tests_properties(${tests} PROPERTIES ENVIRONMENT "XSPARQL=$<TARGET_FILE:xsparql>")
