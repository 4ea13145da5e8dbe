xsparql_component(engine
  USES xsparql_analysis xsparql_inference xsparql_io xsparql_rdf xsparql_xml xsparql_records
  HIDES xsparql_lowering xsparql_mappings xsparql_optimizer xsparql_store xsparql_sql
    Threads::Threads)
target_include_directories(xsparql_engine PUBLIC include)
target_compile_definitions(xsparql_engine PRIVATE XSPARQL_VERSION="${PROJECT_VERSION}")

# What a client sees: the headers under include/ and nothing else.
add_library(xsparql_api INTERFACE)
target_include_directories(xsparql_api INTERFACE include)
target_link_libraries(xsparql_api INTERFACE $<LINK_ONLY:xsparql_engine>)

# The rules of RDFS are built into the program, as a string literal.
set(rdfs_rules "${PROJECT_SOURCE_DIR}/runtime/inference/rdfs.rq")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${rdfs_rules}")
file(READ "${rdfs_rules}" rdfs_text)
file(CONFIGURE OUTPUT generated/rdfs_rules.inc CONTENT "R\"rules(@rdfs_text@)rules\"\n" @ONLY)
target_include_directories(xsparql_engine PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/generated")
