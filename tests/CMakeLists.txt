find_package(Catch2 2.13 REQUIRED)
find_package(OpenSSL 3 REQUIRED COMPONENTS Crypto)

# Tests are quick to run and slow to optimise.
add_compile_options(-O0)
link_libraries(xsparql_sanitized)

add_library(xsparql_test_main STATIC main.cpp)
target_link_libraries(xsparql_test_main PUBLIC Catch2::Catch2)

xsparql_component(support USES xsparql_sources
  HIDES PkgConfig::HTTPLIB OpenSSL::Crypto Threads::Threads)

# xsparql_test(<target>...) makes the program test_<folder> from the current folder's sources.
function(xsparql_test)
  get_filename_component(name "${CMAKE_CURRENT_SOURCE_DIR}" NAME)
  file(GLOB sources CONFIGURE_DEPENDS "*.cpp")
  add_executable(test_${name} ${sources})
  target_link_libraries(test_${name} PRIVATE xsparql_test_main xsparql_support xsparql_settings ${ARGN})
  set_target_properties(test_${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests")
  add_test(NAME ${name} COMMAND test_${name} WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")
endfunction()

file(GLOB unit_lists CONFIGURE_DEPENDS unit/*/CMakeLists.txt)
foreach(list IN LISTS unit_lists)
  get_filename_component(folder "${list}" DIRECTORY)
  add_subdirectory("${folder}")
endforeach()

add_subdirectory(server)
add_subdirectory(conformance)
add_subdirectory(fuzz)
