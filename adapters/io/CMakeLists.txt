pkg_check_modules(ARCHIVE REQUIRED IMPORTED_TARGET libarchive)
pkg_check_modules(ZLIB REQUIRED IMPORTED_TARGET zlib)
pkg_check_modules(ZSTD REQUIRED IMPORTED_TARGET libzstd)
pkg_check_modules(LZMA REQUIRED IMPORTED_TARGET liblzma)
pkg_check_modules(NETTLE REQUIRED IMPORTED_TARGET nettle)
xsparql_defer(PkgConfig::LZMA PkgConfig::NETTLE PkgConfig::ZLIB)
xsparql_embed(PkgConfig::ARCHIVE
  bz2 PkgConfig::LZMA PkgConfig::NETTLE PkgConfig::ZLIB PkgConfig::ZSTD)
xsparql_embed(PkgConfig::ZSTD)

xsparql_component(. USES xsparql_sources
  HIDES PkgConfig::ARCHIVE PkgConfig::CURL PkgConfig::ZLIB PkgConfig::ZSTD Threads::Threads)
