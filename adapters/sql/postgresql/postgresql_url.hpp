#pragma once

#include <string>

namespace xsparql::sql {

// The URL with our defaults for the settings that it leaves out. Throws if a password in it is not
// properly escaped, because libpq would misread it and quote its pieces in messages.
std::string libpq_url(const std::string& url);

}  // namespace xsparql::sql
