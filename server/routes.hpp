#pragma once

#include "transport/listener.hpp"
#include "xsparql/server.hpp"

namespace xsparql::server {

// Every request comes here, and every fault becomes a response.
Response respond(const Request& request, const Settings& settings);

}  // namespace xsparql::server
