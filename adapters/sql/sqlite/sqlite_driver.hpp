#pragma once

#include <functional>

#include "adapters/sql/driver.hpp"

// Both take the name that messages give the file.
namespace xsparql::sql {

std::unique_ptr<Driver> open_sqlite_file(const std::string& path, const std::string& name);
// Runs a script in a new database in memory, which is read-only from then on.
std::unique_ptr<Driver> open_sql_script(std::string text, const std::string& name,
                                        const std::function<void()>& check_interrupt);

}  // namespace xsparql::sql
