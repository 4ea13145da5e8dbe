# Linked as the program is, so that the two start alike.
pkg_check_modules(XERCES REQUIRED IMPORTED_TARGET xerces-c)
xsparql_embed(PkgConfig::XERCES PkgConfig::CURL PkgConfig::ICU)

add_executable(bare_xml_parse bare_xml_parse.cpp)
target_link_libraries(bare_xml_parse PRIVATE PkgConfig::XERCES xsparql_settings)
set_target_properties(bare_xml_parse PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
