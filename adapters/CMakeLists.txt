pkg_check_modules(XXHASH REQUIRED IMPORTED_TARGET libxxhash>=0.8)
xsparql_embed(PkgConfig::XXHASH)

add_subdirectory(io)
add_subdirectory(xml)
add_subdirectory(records)
add_subdirectory(rdf)
add_subdirectory(store)
add_subdirectory(sql)
