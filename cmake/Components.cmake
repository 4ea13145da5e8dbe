# Compiler settings shared by all of the project's own code.
add_library(xsparql_settings INTERFACE)
# Designated initialisers leave out the members that have defaults, on purpose.
target_compile_options(xsparql_settings INTERFACE
  -Wall -Wextra -Wno-missing-field-initializers $<$<BOOL:${XSPARQL_WERROR}>:-Werror>)

# For the few targets that must leave something out under a sanitizer.
add_library(xsparql_sanitized INTERFACE)
if(XSPARQL_SANITIZE)
  target_compile_definitions(xsparql_sanitized INTERFACE XSPARQL_SANITIZED)
endif()

# xsparql_component(<folder> [USES <target>...] [HIDES <target>...])
#
# Makes the static library xsparql_<name> from the sources under a folder of the current one.
# Headers are included by their path from the project's root, but that root is on no include path:
# each component exports a tree that links to its own folder alone. So an #include compiles only
# if the component USES the one that it names. HIDES are libraries that its users do not see.
function(xsparql_component folder)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "USES;HIDES")
  get_filename_component(path "${folder}" ABSOLUTE)
  get_filename_component(name "${path}" NAME)
  file(RELATIVE_PATH include_name "${PROJECT_SOURCE_DIR}" "${path}")
  set(exported "${PROJECT_BINARY_DIR}/include/${name}")
  get_filename_component(link_folder "${exported}/${include_name}" DIRECTORY)
  file(MAKE_DIRECTORY "${link_folder}")
  file(CREATE_LINK "${path}" "${exported}/${include_name}" SYMBOLIC)

  file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${path}/*.cpp")
  if(NOT sources)
    add_library(xsparql_${name} INTERFACE)
    target_include_directories(xsparql_${name} INTERFACE "${exported}")
    target_link_libraries(xsparql_${name} INTERFACE ${arg_USES})
    return()
  endif()
  add_library(xsparql_${name} STATIC ${sources})
  target_include_directories(xsparql_${name} PUBLIC "${exported}")
  target_link_libraries(xsparql_${name} PUBLIC ${arg_USES} PRIVATE ${arg_HIDES} xsparql_settings)
endfunction()
