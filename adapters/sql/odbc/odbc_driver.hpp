#pragma once

#include "adapters/sql/driver.hpp"

namespace xsparql::sql {

// From "odbc:" and a connection string, or the name of a data source.
std::unique_ptr<Driver> open_odbc(const std::string& url);

// The names that the drivers are registered under.
std::vector<std::string> installed_odbc_drivers();

}  // namespace xsparql::sql
