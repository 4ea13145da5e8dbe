#pragma once

#include <optional>

#include "adapters/sql/dialect.hpp"

namespace xsparql::sql {

const Dialect& postgresql_dialect();

// As the server reads it. Nothing for NULL.
std::optional<std::string> postgresql_text(const Argument& argument);

}  // namespace xsparql::sql
