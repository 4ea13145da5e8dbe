#pragma once

#include <string_view>

#include "transport/listener.hpp"
#include "xsparql/server.hpp"

// The page's routes. They are private, and change together with workbench/src/server.ts.
namespace xsparql::server {

bool has_page();
// One of the files of workbench/dist.
Response page_file(std::string_view name);

// What is served: the folder's programs, the examples and the names of the data.
Response describe_server(const Settings& settings);

enum class Action : std::uint8_t { check, explain, run };

// A failure of the posted program is part of the answer, and not a status.
Response perform(Action action, const Request& request, const Settings& settings);

}  // namespace xsparql::server
