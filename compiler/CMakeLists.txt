add_subdirectory(syntax)
xsparql_component(analysis USES xsparql_syntax xsparql_ir HIDES ICU::uc)
xsparql_component(lowering USES xsparql_analysis)
xsparql_component(optimizer USES xsparql_ir)
