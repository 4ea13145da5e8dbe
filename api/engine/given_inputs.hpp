#pragma once

#include "adapters/io/system_resources.hpp"
#include "xsparql/options.hpp"

namespace xsparql::engine {

// Serves each input under its name, be that read from the program's folder or from the working
// directory. The inputs must outlive all reading.
void serve_inputs(const std::vector<Resource>& inputs, std::string_view program_uri,
                  io::SystemResources& resources);

}  // namespace xsparql::engine
