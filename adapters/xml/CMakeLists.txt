pkg_check_modules(XERCES REQUIRED IMPORTED_TARGET xerces-c>=3.2)
xsparql_embed(PkgConfig::XERCES PkgConfig::CURL PkgConfig::ICU)

xsparql_component(. USES xsparql_sources
  HIDES absl::cleanup absl::node_hash_map absl::node_hash_set PkgConfig::XERCES PkgConfig::ICU)
