#pragma once

#include <memory>

#include "runtime/sources/resources.hpp"

namespace xsparql::io {

// Gives the one file in a zip or tar archive, or what xz has compressed. It knows these by their
// first bytes, and other input comes back as it is.
std::unique_ptr<Input> open_archive(std::unique_ptr<Input> input);

}  // namespace xsparql::io
