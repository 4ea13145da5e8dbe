pkg_check_modules(SERD REQUIRED IMPORTED_TARGET serd-0>=0.30)
pkg_check_modules(XXHASH REQUIRED IMPORTED_TARGET libxxhash>=0.8)
xsparql_embed(PkgConfig::XXHASH)
find_package(simdjson REQUIRED)

xsparql_component(. USES xsparql_io xsparql_xml
  HIDES PkgConfig::SERD PkgConfig::XXHASH simdjson::simdjson PkgConfig::ICU)
