# Finds a matching ANTLR tool and C++ runtime, and defines antlr_library().
#
# Run as a script, with LEXER_SOURCE and PARSER_SOURCE set, it finishes the generated code and checks
# that the parser is LL(1).
if(CMAKE_SCRIPT_MODE_FILE)
  # The runtime would verify the tool's own tables at every start, which takes as long as to read them.
  foreach(source IN ITEMS "${LEXER_SOURCE}" "${PARSER_SOURCE}")
    file(READ "${source}" code)
    string(REPLACE "  atn::ATNDeserializer deserializer;"
      "  atn::ATNDeserializationOptions options;
  options.setVerifyATN(false);
  atn::ATNDeserializer deserializer(options);" code "${code}")
    file(WRITE "${source}" "${code}")
  endforeach()

  file(STRINGS "${PARSER_SOURCE}" lines REGEX "adaptivePredict|Context\\* .*::.*\\(\\) {")
  foreach(line IN LISTS lines)
    if(line MATCHES "Context\\* .*::(.*)\\(\\) {")
      set(rule "${CMAKE_MATCH_1}")
    elseif(line MATCHES "adaptivePredict")
      list(APPEND undecided "${rule}")
    endif()
  endforeach()
  if(undecided)
    file(REMOVE "${PARSER_SOURCE}")
    message(FATAL_ERROR "One token must decide every choice in the grammar, but does not in: "
      "${undecided}. See grammar/README.md.")
  endif()
  return()
endif()

set(XSPARQL_ANTLR_JAR "" CACHE FILEPATH "A complete ANTLR jar to run in place of antlr4")

find_path(ANTLR_INCLUDE_DIR antlr4-runtime.h PATH_SUFFIXES antlr4-runtime REQUIRED)
find_library(ANTLR_LIBRARY antlr4-runtime REQUIRED)
add_library(antlr_runtime INTERFACE IMPORTED GLOBAL)
target_link_libraries(antlr_runtime INTERFACE "${ANTLR_LIBRARY}")
xsparql_embed(antlr_runtime)
if(XSPARQL_ANTLR_JAR)
  find_package(Java REQUIRED COMPONENTS Runtime)
  set(antlr_command "${Java_JAVA_EXECUTABLE}" -jar "${XSPARQL_ANTLR_JAR}")
else()
  find_program(ANTLR_PROGRAM antlr4 REQUIRED)
  set(antlr_command "${ANTLR_PROGRAM}")
endif()

# Both answers take a second or two, so they are kept for as long as the paths stay the same.
function(antlr_find_versions)
  set(paths "${antlr_command};${ANTLR_LIBRARY}")
  if(paths STREQUAL ANTLR_VERSIONS_FOUND_FOR)
    return()
  endif()
  execute_process(COMMAND ${antlr_command} OUTPUT_VARIABLE banner ERROR_VARIABLE banner)
  if(NOT banner MATCHES "Version ([0-9.]+)")
    message(FATAL_ERROR "Cannot run the ANTLR tool (${antlr_command}): ${banner}")
  endif()
  set(ANTLR_TOOL_VERSION "${CMAKE_MATCH_1}" CACHE INTERNAL "")

  set(probe "${CMAKE_CURRENT_BINARY_DIR}/antlr_version.cpp")
  file(WRITE "${probe}" "#include <RuntimeMetaData.h>\n"
    "int main() { std::cout << antlr4::RuntimeMetaData::getRuntimeVersion(); }\n")
  try_run(status compiled "${CMAKE_CURRENT_BINARY_DIR}" "${probe}"
    CMAKE_FLAGS "-DINCLUDE_DIRECTORIES=${ANTLR_INCLUDE_DIR}" LINK_LIBRARIES "${ANTLR_LIBRARY}"
    COMPILE_OUTPUT_VARIABLE log RUN_OUTPUT_VARIABLE version)
  if(NOT compiled OR NOT status EQUAL 0)
    message(FATAL_ERROR "Cannot use the ANTLR runtime ${ANTLR_LIBRARY}: ${log}${version}")
  endif()
  set(ANTLR_RUNTIME_VERSION "${version}" CACHE INTERNAL "")
  set(ANTLR_VERSIONS_FOUND_FOR "${paths}" CACHE INTERNAL "")
endfunction()
antlr_find_versions()

# Versions 4.7.2 to 4.9 share one format for their tables. Later ones must agree with each other.
string(REGEX MATCH "^[0-9]+\\.[0-9]+" antlr_tool_series "${ANTLR_TOOL_VERSION}")
string(REGEX MATCH "^[0-9]+\\.[0-9]+" antlr_runtime_series "${ANTLR_RUNTIME_VERSION}")
if(ANTLR_TOOL_VERSION VERSION_LESS 4.7.2 OR antlr_tool_series VERSION_GREATER antlr_runtime_series
   OR (antlr_runtime_series VERSION_GREATER 4.9
       AND antlr_tool_series VERSION_LESS antlr_runtime_series))
  unset(ANTLR_VERSIONS_FOUND_FOR CACHE)
  message(FATAL_ERROR "The ANTLR tool ${ANTLR_TOOL_VERSION} cannot generate code for the runtime "
    "${ANTLR_RUNTIME_VERSION}. Set XSPARQL_ANTLR_JAR to that version's complete jar.")
endif()

# antlr_library(<target> NAMESPACE <name> LEXER <grammar> PARSER <grammar> HEADERS <file>...)
#
# Makes a static library from the current folder's grammars. Its users include the generated
# headers, and the HEADERS that these need, as <folder>/<file>.
function(antlr_library target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "NAMESPACE;LEXER;PARSER" "HEADERS")
  get_filename_component(folder "${CMAKE_CURRENT_SOURCE_DIR}" NAME)
  set(exported "${PROJECT_BINARY_DIR}/include/${folder}")
  set(output "${exported}/${folder}")
  file(MAKE_DIRECTORY "${output}")
  foreach(header IN LISTS arg_HEADERS)
    file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}/${header}" "${output}/${header}" SYMBOLIC)
  endforeach()

  file(GLOB grammars CONFIGURE_DEPENDS "*.g4")
  set(sources "${output}/${arg_LEXER}.cpp" "${output}/${arg_PARSER}.cpp")
  # The grammars are named by relative paths, because the tool copies these into its output.
  add_custom_command(
    OUTPUT ${sources} "${output}/${arg_LEXER}.h" "${output}/${arg_PARSER}.h"
    COMMAND ${antlr_command} -Dlanguage=Cpp -Werror -no-listener -no-visitor -encoding UTF-8
            -package ${arg_NAMESPACE} -o "${output}" ${arg_LEXER}.g4 ${arg_PARSER}.g4
    COMMAND "${CMAKE_COMMAND}" "-DLEXER_SOURCE=${output}/${arg_LEXER}.cpp"
            "-DPARSER_SOURCE=${output}/${arg_PARSER}.cpp"
            -P "${CMAKE_CURRENT_FUNCTION_LIST_FILE}"
    DEPENDS ${grammars}
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
    COMMENT "Generating the lexer and the parser"
    VERBATIM)

  add_library(${target} STATIC ${sources})
  target_include_directories(${target} SYSTEM PUBLIC "${exported}" "${ANTLR_INCLUDE_DIR}")
  target_link_libraries(${target} PUBLIC antlr_runtime)
  # The generated code puts u8"" literals into std::string.
  target_compile_options(${target} PRIVATE -w -fno-char8_t)
  set_target_properties(${target} PROPERTIES
    UNITY_BUILD OFF CXX_CLANG_TIDY "" EXPORT_COMPILE_COMMANDS OFF)
endfunction()
