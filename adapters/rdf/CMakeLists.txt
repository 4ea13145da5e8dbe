pkg_check_modules(SERD REQUIRED IMPORTED_TARGET serd-0>=0.30)
xsparql_defer(PkgConfig::SERD)
find_package(simdjson REQUIRED)

xsparql_component(. USES xsparql_io xsparql_xml
  HIDES PkgConfig::SERD PkgConfig::XXHASH simdjson::simdjson PkgConfig::ICU)
