find_package(CLI11 REQUIRED)

add_executable(xsparql allocation.cpp arguments.cpp java_flags.cpp main.cpp terminal.cpp)
target_link_libraries(xsparql PRIVATE xsparql_api xsparql_settings CLI11::CLI11)
set_target_properties(xsparql PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
install(TARGETS xsparql)
set_source_files_properties(allocation.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
