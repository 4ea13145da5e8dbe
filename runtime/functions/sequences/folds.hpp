#pragma once

#include <exception>

#include "runtime/model/item.hpp"

namespace xsparql {

// Stands for the result of a fold that has failed. The error is raised where op:folded reads it,
// as it would have been if the fold were computed there.
Item failed_fold(const std::exception_ptr& error);

}  // namespace xsparql
