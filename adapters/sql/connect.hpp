#pragma once

#include "adapters/sql/databases.hpp"
#include "adapters/sql/driver.hpp"

namespace xsparql::sql {

// Picks the driver that a URL asks for, within the options' base folder and sandbox.
std::unique_ptr<Driver> connect(const std::string& url, const DatabaseOptions& options);

}  // namespace xsparql::sql
