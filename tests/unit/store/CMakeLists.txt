xsparql_test(xsparql_store xsparql_io Threads::Threads)
