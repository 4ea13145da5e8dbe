#pragma once

#include <string_view>

// What a reader asks an HTTP server for.
namespace xsparql::accepted {

constexpr std::string_view xml = "application/xml, text/xml, */*;q=0.5";
constexpr std::string_view json = "application/json, */*;q=0.5";
constexpr std::string_view csv = "text/csv, */*;q=0.5";

}  // namespace xsparql::accepted
