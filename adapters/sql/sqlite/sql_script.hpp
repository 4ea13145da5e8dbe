#pragma once

#include <functional>
#include <string>

struct sqlite3;

namespace xsparql::sql {

// Runs the statements of a file. An error has the name, line and column.
void run_sql_script(sqlite3* connection, std::string text, const std::string& name,
                    const std::function<void()>& check_interrupt);

}  // namespace xsparql::sql
