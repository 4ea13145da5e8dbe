pkg_check_modules(SQLITE REQUIRED IMPORTED_TARGET GLOBAL sqlite3>=3.37)
pkg_check_modules(PQ REQUIRED IMPORTED_TARGET libpq)
pkg_check_modules(PQXX REQUIRED IMPORTED_TARGET libpqxx>=6.4)
pkg_check_modules(ODBC REQUIRED IMPORTED_TARGET odbc)
xsparql_embed(PkgConfig::SQLITE m ${CMAKE_DL_LIBS})
xsparql_embed(PkgConfig::PQXX PkgConfig::PQ)
xsparql_defer(PkgConfig::ODBC PkgConfig::PQ)

xsparql_component(.
  USES xsparql_sources
  HIDES PkgConfig::SQLITE PkgConfig::PQXX PkgConfig::ODBC Threads::Threads)
