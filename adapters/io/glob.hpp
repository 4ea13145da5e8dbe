#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "adapters/io/access_policy.hpp"

namespace xsparql::io {

// The part of an absolute path before the first name that has a wildcard and does not exist as it
// is spelt. Without such a name, the whole path.
std::string fixed_part(const std::string& pattern);

// The files that an absolute path means, sorted: itself, those directly in a folder, or those that
// match `*`, `?`, `[...]` and `**`, which stands for any depth. As in a shell, a wildcard does not
// match a leading dot. Throws if the fixed part is missing.
std::vector<std::string> matching_files(const std::string& pattern, const AccessPolicy& policy);

}  // namespace xsparql::io
