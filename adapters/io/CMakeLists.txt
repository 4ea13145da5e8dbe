pkg_check_modules(ARCHIVE REQUIRED IMPORTED_TARGET libarchive)
pkg_check_modules(CURL REQUIRED IMPORTED_TARGET libcurl>=7.66)
pkg_check_modules(ZLIB REQUIRED IMPORTED_TARGET zlib)
pkg_check_modules(ZSTD REQUIRED IMPORTED_TARGET libzstd)
xsparql_embed(PkgConfig::ARCHIVE nettle lzma bz2 PkgConfig::ZLIB PkgConfig::ZSTD)
xsparql_embed(PkgConfig::ZSTD)

xsparql_component(. USES xsparql_sources
  HIDES PkgConfig::ARCHIVE PkgConfig::CURL PkgConfig::ZLIB PkgConfig::ZSTD Threads::Threads)
