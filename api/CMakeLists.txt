xsparql_component(engine
  USES xsparql_analysis xsparql_inference xsparql_io xsparql_rdf xsparql_xml xsparql_records
  HIDES xsparql_lowering xsparql_mappings xsparql_optimizer xsparql_store xsparql_sql
    Threads::Threads)
target_include_directories(xsparql_engine PUBLIC include front_end)
target_compile_definitions(xsparql_engine PRIVATE XSPARQL_VERSION="${PROJECT_VERSION}")

# What the project's own programs see: the headers under include/, and those under front_end/, which
# are not installed.
add_library(xsparql_api INTERFACE)
target_include_directories(xsparql_api INTERFACE include front_end)
target_link_libraries(xsparql_api INTERFACE $<LINK_ONLY:xsparql_engine>)

# The rules of RDFS are built into the program, as a string literal.
set(rdfs_rules "${PROJECT_SOURCE_DIR}/runtime/inference/rdfs.rq")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${rdfs_rules}")
file(READ "${rdfs_rules}" rdfs_text)
file(CONFIGURE OUTPUT generated/rdfs_rules.inc CONTENT "R\"rules(@rdfs_text@)rules\"\n" @ONLY)
target_include_directories(xsparql_engine PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/generated")

# xsparql::xsparql is what others link. It exports the public interface and nothing else.
if(XSPARQL_LIBRARY)
  set(exports "${CMAKE_CURRENT_SOURCE_DIR}/exports.map")
  add_library(xsparql_library SHARED $<TARGET_OBJECTS:xsparql_engine>)
  target_link_libraries(xsparql_library PRIVATE xsparql_engine)
  target_link_options(xsparql_library PRIVATE
    "LINKER:--version-script=${exports}" LINKER:--as-needed)
  # Clang leaves a sanitizer's own functions to the program.
  if(NOT XSPARQL_SANITIZE)
    target_link_options(xsparql_library PRIVATE LINKER:--no-undefined)
  endif()
  target_include_directories(xsparql_library INTERFACE
    "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>")
  target_compile_features(xsparql_library INTERFACE cxx_std_20)
  # Each minor version may add members to the option structs.
  set_target_properties(xsparql_library PROPERTIES
    OUTPUT_NAME xsparql EXPORT_NAME xsparql LINK_DEPENDS "${exports}"
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
  add_library(xsparql::xsparql ALIAS xsparql_library)
else()
  add_library(xsparql::xsparql ALIAS xsparql_api)
endif()
