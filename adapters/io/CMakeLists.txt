xsparql_component(. USES xsparql_sources)
