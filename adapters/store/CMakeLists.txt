pkg_check_modules(XXHASH REQUIRED IMPORTED_TARGET libxxhash>=0.8)
xsparql_embed(PkgConfig::XXHASH)
xsparql_component(. USES xsparql_sources HIDES PkgConfig::XXHASH)
