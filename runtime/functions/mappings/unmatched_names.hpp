#pragma once

#include <set>
#include <span>
#include <string>

#include "runtime/model/error.hpp"

// XML and JSON have no header to check a mapping against, so the records themselves must tell.
namespace xsparql {

class Context;

struct UnmatchedName {
  std::string_view rule;
  std::string_view reference;
  std::string_view name;  // The part of the reference that no record has.
  Place file;
};

// It is taken for a slip, and is an error, if the records have a name much like it that none of
// the references reads. Otherwise it may just be optional, and gets a warning.
void report_unmatched_name(const UnmatchedName& unmatched, const std::set<std::string>& present,
                           std::span<const std::string> references, Context& context);

void warn_of_no_records(std::string_view rule, std::string_view iterator, const Place& file,
                        Context& context);

}  // namespace xsparql
