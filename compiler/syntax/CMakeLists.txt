xsparql_component(. USES xsparql_model)
