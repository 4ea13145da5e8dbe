pkg_check_modules(SERD REQUIRED IMPORTED_TARGET serd-0>=0.30)
pkg_check_modules(XXHASH REQUIRED IMPORTED_TARGET libxxhash>=0.8)

xsparql_component(. USES xsparql_sources HIDES PkgConfig::SERD PkgConfig::XXHASH ICU::uc)
