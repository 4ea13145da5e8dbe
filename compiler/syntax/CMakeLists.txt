xsparql_component(. USES xsparql_model HIDES xsparql_grammar)
