xsparql_test(xsparql_api PkgConfig::SQLITE)
