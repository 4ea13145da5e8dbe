#pragma once

#include "process.hpp"
#include "tests/support/database_servers.hpp"
#include "tests/support/http_server.hpp"

namespace xsparql::testing {

Outcome run_xsparql(std::vector<std::string> arguments, const std::string& folder,
                    const std::string& input = {});

// "postgresql" or "mariadb". Each is started once.
DatabaseServer& server_for(const std::string& system);

// The URL of a database that a script has filled, on "sqlite", "postgresql" or "mariadb". Each
// script is loaded once.
std::string database_url(const std::string& system, const std::string& script_path);

HttpServer::Handler serve_folder(const std::string& folder);

// "" if two texts in Turtle, TriG or Annotated Turtle hold the same statements.
std::string graph_difference(const std::string& expected, const std::string& actual);

}  // namespace xsparql::testing
