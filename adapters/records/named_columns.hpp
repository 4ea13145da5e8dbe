#pragma once

#include "runtime/sources/records.hpp"

// A run's CSV options are for all its files, so only its end shows that they name a column of none.
namespace xsparql::records {

void note_columns(const Columns& columns, Context& context);
void warn_of_unmatched_columns(Context& context);

}  // namespace xsparql::records
