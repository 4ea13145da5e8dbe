#pragma once

#include "adapters/sql/driver.hpp"

namespace xsparql::sql {

// From a postgresql:// or postgres:// URL, as libpq reads it.
std::unique_ptr<Driver> open_postgresql(const std::string& url);

}  // namespace xsparql::sql
