xsparql_test(xsparql_sql xsparql_functions PkgConfig::SQLITE)
