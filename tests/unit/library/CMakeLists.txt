xsparql_test(xsparql::xsparql Threads::Threads)
