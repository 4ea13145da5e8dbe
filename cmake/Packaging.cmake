# What `cmake --install` copies, and the Debian package of it.
include(CMakePackageConfigHelpers)

install(TARGETS xsparql)
install(FILES README.md LICENSE TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(DIRECTORY docs examples TYPE DOC PATTERN build EXCLUDE)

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
# Only the module inside the program needs this, and dpkg cannot see that.
string(REGEX MATCH "^[0-9]+\\.[0-9]+" httplib_series "${HTTPLIB_VERSION}")
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libcpp-httplib${httplib_series}")
# The server's transport lies inside the program, where dpkg-shlibdeps cannot see what it loads.
get_target_property(http_libraries PkgConfig::HTTPLIB INTERFACE_LINK_LIBRARIES)
list(FILTER http_libraries INCLUDE REGEX "httplib")
if(http_libraries)
  file(REAL_PATH "${http_libraries}" http_library)
  execute_process(COMMAND dpkg-query --search "${http_library}" OUTPUT_VARIABLE owner ERROR_QUIET)
  string(REGEX REPLACE ":.*" "" CPACK_DEBIAN_PACKAGE_DEPENDS "${owner}")
endif()
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS ca-certificates)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, graphviz, odbc-mariadb")
include(CPack)
