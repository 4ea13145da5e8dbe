#pragma once

#include "transport/listener.hpp"
#include "xsparql/server.hpp"

namespace xsparql::server {

// The query operation of the SPARQL 1.1 Protocol, over the dataset of the settings' limits.
Response answer_query(const Request& request, const Settings& settings);

}  // namespace xsparql::server
