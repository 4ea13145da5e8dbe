add_subdirectory(syntax)
xsparql_component(analysis USES xsparql_syntax xsparql_ir)
xsparql_component(lowering USES xsparql_analysis)
xsparql_component(optimizer USES xsparql_ir)
