add_executable(xsparql_reference main.cpp)
target_link_libraries(xsparql_reference PRIVATE xsparql_arguments)

set(here "${CMAKE_CURRENT_BINARY_DIR}")
add_custom_command(OUTPUT xsparql.1 xsparql.1.gz xsparql.bash _xsparql
  COMMAND xsparql_reference "${here}"
  COMMAND gzip -9nkf xsparql.1
  DEPENDS xsparql_reference
  COMMENT "Generating the man page and the completions"
  VERBATIM)
add_custom_target(reference ALL DEPENDS xsparql.1.gz)

install(FILES "${here}/xsparql.1.gz" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
install(FILES "${here}/xsparql.bash" RENAME xsparql
  DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")
# Debian's zsh looks in one folder under /usr, and in another under /usr/local.
foreach(folder vendor-completions site-functions)
  install(FILES "${here}/_xsparql" DESTINATION "${CMAKE_INSTALL_DATADIR}/zsh/${folder}")
endforeach()
