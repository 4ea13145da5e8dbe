pkg_check_modules(HTTPLIB REQUIRED IMPORTED_TARGET GLOBAL cpp-httplib)

# Linking cpp-httplib would add a tenth to the instructions of a small script. So the code that
# uses it is a module, which the program carries inside it and loads only to serve.
add_library(xsparql_transport MODULE transport/httplib_listener.cpp)
target_link_libraries(xsparql_transport PRIVATE PkgConfig::HTTPLIB xsparql_settings)
target_compile_options(xsparql_transport PRIVATE -g0)
target_link_options(xsparql_transport PRIVATE -s)
set_target_properties(xsparql_transport PROPERTIES CXX_VISIBILITY_PRESET hidden)

# The page is there if npm has built it. Examples that make requests cannot run in a sandbox.
file(GLOB page CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}"
  "${PROJECT_SOURCE_DIR}/workbench/dist/*")
file(GLOB_RECURSE examples CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}"
  "${PROJECT_SOURCE_DIR}/examples/*")
list(FILTER examples EXCLUDE REGEX "/(remote\\.|federation/|library/|build/|\\.)|\\.(md|png)$")
if(NOT page)
  message(STATUS "workbench/dist is empty, so `xsparql serve` will have no page")
endif()

set(carried ${page} ${examples})
file(CONFIGURE OUTPUT carried.txt CONTENT "@carried@" @ONLY)
list(TRANSFORM carried PREPEND "${PROJECT_SOURCE_DIR}/")
add_custom_command(OUTPUT carried_files.inc
  COMMAND "${CMAKE_COMMAND}" "-DROOT=${PROJECT_SOURCE_DIR}" -DLIST=carried.txt
          "-DMODULE=$<TARGET_FILE:xsparql_transport>" -DOUTPUT=carried_files.inc
          -P "${PROJECT_SOURCE_DIR}/cmake/CarryFiles.cmake"
  DEPENDS xsparql_transport ${carried} "${CMAKE_CURRENT_BINARY_DIR}/carried.txt"
          "${PROJECT_SOURCE_DIR}/cmake/CarryFiles.cmake"
  COMMENT "Building the page and the examples into the program"
  VERBATIM)

file(GLOB sources CONFIGURE_DEPENDS "*.cpp")
add_library(xsparql_server STATIC ${sources} carried_files.inc)
target_include_directories(xsparql_server PUBLIC include PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(xsparql_server
  PUBLIC xsparql_api PRIVATE xsparql_settings Threads::Threads ${CMAKE_DL_LIBS})
set_source_files_properties(carried_files.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
