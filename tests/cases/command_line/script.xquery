for $s where { $s ?p ?o } return $s
