xsparql_component(report HIDES fmt::fmt)

# xsparql_conformance(<target>...) makes the program conformance_<folder> from the current folder's
# sources. It is no CTest test, because the suites are not part of the project.
function(xsparql_conformance)
  get_filename_component(name "${CMAKE_CURRENT_SOURCE_DIR}" NAME)
  file(GLOB sources CONFIGURE_DEPENDS "*.cpp")
  add_executable(conformance_${name} ${sources})
  target_link_libraries(conformance_${name} PRIVATE xsparql_report xsparql_settings ${ARGN})
  target_compile_definitions(conformance_${name} PRIVATE
    "KNOWN_FAILURES_FILE=\"${CMAKE_CURRENT_SOURCE_DIR}/known-failures.txt\"")
  set_target_properties(conformance_${name} PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/conformance")
endfunction()

file(GLOB runner_lists CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(list IN LISTS runner_lists)
  get_filename_component(folder "${list}" DIRECTORY)
  add_subdirectory("${folder}")
endforeach()
