# What `cmake --install` copies, and the Debian package of it.
include(CMakePackageConfigHelpers)

# The packages that have these files. None on a system that is not of Debian's kind.
function(find_debian_owners result)
  foreach(path IN LISTS ARGN)
    file(REAL_PATH "${path}" path)
    # dpkg may know a file of /usr/lib by its place in /lib.
    string(REGEX REPLACE "^/usr" "*" pattern "${path}")
    execute_process(COMMAND dpkg-query --search "${pattern}" OUTPUT_VARIABLE owner ERROR_QUIET)
    string(REGEX REPLACE ":.*" "" owner "${owner}")
    list(APPEND owners ${owner})
  endforeach()
  list(REMOVE_DUPLICATES owners)
  set(${result} ${owners} PARENT_SCOPE)
endfunction()

install(TARGETS xsparql)
install(FILES README.md LICENSE TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(DIRECTORY docs examples TYPE DOC PATTERN build EXCLUDE)

# The notices of the libraries whose code is inside the program.
get_property(archives GLOBAL PROPERTY XSPARQL_EMBEDDED_ARCHIVES)
find_debian_owners(embedded ${archives})
foreach(package IN LISTS embedded ITEMS libabsl-dev libcli11-dev libfmt-dev libsimdjson-dev)
  if(EXISTS "/usr/share/doc/${package}/copyright")
    file(REAL_PATH "/usr/share/doc/${package}/copyright" notice)
    string(REGEX REPLACE "-dev$" ".txt" name "${package}")
    install(FILES "${notice}" DESTINATION "${CMAKE_INSTALL_DOCDIR}/licences" RENAME "${name}")
  endif()
endforeach()
install(FILES workbench/dist/licences.txt DESTINATION "${CMAKE_INSTALL_DOCDIR}/licences"
  RENAME workbench.txt OPTIONAL)

if(XSPARQL_LIBRARY)
  set(config_folder "${CMAKE_INSTALL_LIBDIR}/cmake/xsparql")
  install(TARGETS xsparql_library EXPORT xsparql INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
  install(DIRECTORY api/include/xsparql TYPE INCLUDE)
  # The library has no public dependency, so its targets are all the configuration there is.
  install(EXPORT xsparql NAMESPACE xsparql:: FILE xsparqlConfig.cmake DESTINATION "${config_folder}")
  write_basic_package_version_file(xsparqlConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
  install(FILES "${PROJECT_BINARY_DIR}/xsparqlConfigVersion.cmake" DESTINATION "${config_folder}")
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The xsparql authors")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "one language that joins XML, relational and RDF data")
set(CPACK_PACKAGE_DESCRIPTION
"Runs XSPARQL, XQuery 3.1, SPARQL 1.1, R2RML, RML and YARRRML over files,
databases and endpoints. It has a command, a C++ library, a manual and
examples.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION database)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# dpkg-shlibdeps cannot see what the program loads later, or what the module inside it does.
get_property(deferred GLOBAL PROPERTY XSPARQL_DEFERRED_LIBRARIES)
get_target_property(http_libraries PkgConfig::HTTPLIB INTERFACE_LINK_LIBRARIES)
list(FILTER http_libraries INCLUDE REGEX "httplib")
find_debian_owners(unseen ${deferred} ${http_libraries})
list(JOIN unseen ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS ca-certificates)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, graphviz, odbc-mariadb")
include(CPack)
