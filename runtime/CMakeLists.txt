find_package(Boost REQUIRED)
pkg_check_modules(CRYPTO REQUIRED IMPORTED_TARGET libcrypto>=3)
xsparql_defer(PkgConfig::CRYPTO)
pkg_check_modules(PCRE2 REQUIRED IMPORTED_TARGET libpcre2-8)
xsparql_embed(PkgConfig::PCRE2)

xsparql_component(model
  USES fmt::fmt absl::function_ref absl::flat_hash_map absl::flat_hash_set absl::inlined_vector
  HIDES Boost::headers PkgConfig::ICU)
xsparql_component(annotations USES xsparql_model)
xsparql_component(sources USES xsparql_annotations Threads::Threads HIDES PkgConfig::ICU)
xsparql_component(functions USES xsparql_sources
  HIDES PkgConfig::ICU PkgConfig::CRYPTO PkgConfig::PCRE2)
xsparql_component(ir USES xsparql_functions)
xsparql_component(execution USES xsparql_ir)
xsparql_component(inference USES xsparql_execution)
