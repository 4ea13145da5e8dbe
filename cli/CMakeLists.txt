find_package(CLI11 REQUIRED)

add_library(xsparql_arguments STATIC arguments.cpp help.cpp java_flags.cpp)
target_link_libraries(xsparql_arguments PUBLIC xsparql_api xsparql_settings PRIVATE CLI11::CLI11)

add_executable(xsparql allocation.cpp main.cpp terminal.cpp)
target_link_libraries(xsparql PRIVATE xsparql_arguments xsparql_server xsparql_sanitized)
set_target_properties(xsparql PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
set_source_files_properties(allocation.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_subdirectory(reference)
