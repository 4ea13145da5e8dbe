# Under XSPARQL_EMBED, programs spare the dynamic loader most of its work, which would otherwise be
# most of the time of a small script. Our own shared library links in the usual way.

# Makes an imported target stand for other libraries in all but a shared library.
function(xsparql_link_programs_to target)
  get_target_property(usual ${target} INTERFACE_LINK_LIBRARIES)
  set(is_shared "$<STREQUAL:$<TARGET_PROPERTY:TYPE>,SHARED_LIBRARY>")
  list(TRANSFORM ARGN REPLACE ".+" "$<$<NOT:${is_shared}>:\\0>")
  list(TRANSFORM usual REPLACE ".+" "$<${is_shared}:\\0>")
  set_property(TARGET ${target} PROPERTY INTERFACE_LINK_LIBRARIES ${ARGN} ${usual})
endfunction()

# xsparql_embed(<imported target> [<library that its archive needs>...])
#
# Programs link the static form of the library, where one is installed.
function(xsparql_embed target)
  if(NOT XSPARQL_EMBED)
    return()
  endif()
  get_target_property(libraries ${target} INTERFACE_LINK_LIBRARIES)
  foreach(shared IN LISTS libraries)
    string(REGEX REPLACE "\\.so$" ".a" archive "${shared}")
    if(NOT EXISTS "${archive}")
      return()
    endif()
    list(APPEND archives "${archive}")
  endforeach()
  set_property(GLOBAL APPEND PROPERTY XSPARQL_EMBEDDED_ARCHIVES ${archives})
  xsparql_link_programs_to(${target} ${archives} ${ARGN})
endfunction()

# xsparql_defer(<imported target>...)
#
# Programs load each library on their first call to it. It must export nothing but C functions.
function(xsparql_defer)
  if(NOT TARGET xsparql_find_deferred)
    return()
  endif()
  foreach(target IN LISTS ARGN)
    get_target_property(library ${target} INTERFACE_LINK_LIBRARIES)
    string(REGEX REPLACE ".*:" "stubs_" stubs ${target})
    if(library MATCHES "^[^;]+\\.so$")
      xsparql_add_stubs(${stubs} "${library}")
      xsparql_link_programs_to(${target} ${stubs})
      set_property(GLOBAL APPEND PROPERTY XSPARQL_DEFERRED_LIBRARIES "${library}")
    endif()
  endforeach()
endfunction()

function(xsparql_add_stubs target library)
  execute_process(COMMAND "${CMAKE_OBJDUMP}" --private-headers --dynamic-syms "${library}"
    OUTPUT_VARIABLE listing COMMAND_ERROR_IS_FATAL ANY)
  string(REGEX MATCH "SONAME +([^\n]+)" soname "${listing}")
  set(soname "${CMAKE_MATCH_1}")
  # Older versions of a function are listed too, under the same name.
  string(REGEX MATCHALL "DF \\.text[^\n]+" stubs "${listing}")
  list(TRANSFORM stubs REPLACE ".* " "stub ")
  list(REMOVE_DUPLICATES stubs)
  list(JOIN stubs "\n" stubs)
  configure_file("${CMAKE_CURRENT_FUNCTION_LIST_DIR}/deferred/stubs.S.in" ${target}.S @ONLY)
  add_library(${target} STATIC "${CMAKE_CURRENT_BINARY_DIR}/${target}.S")
  target_link_libraries(${target} PRIVATE xsparql_find_deferred)
  set_target_properties(${target} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
endfunction()

if(XSPARQL_EMBED AND CMAKE_SYSTEM_NAME STREQUAL Linux AND CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
  enable_language(ASM)
  add_library(xsparql_find_deferred STATIC "${CMAKE_CURRENT_LIST_DIR}/deferred/find_function.cpp")
  target_link_libraries(xsparql_find_deferred PRIVATE xsparql_settings ${CMAKE_DL_LIBS})
endif()
