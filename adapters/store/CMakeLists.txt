xsparql_component(. USES xsparql_sources HIDES PkgConfig::XXHASH)
