#include "runtime/functions/mappings/unmatched_names.hpp"

#include <algorithm>

#include "runtime/functions/mappings/mapping_support.hpp"
#include "runtime/sources/context.hpp"

namespace xsparql {
namespace {

bool has_step(std::string_view path, std::string_view name) {
  constexpr std::string_view marks = "./[]'\"";
  for (std::size_t at = 0; at < path.size();) {
    const std::size_t end = std::min(path.find_first_of(marks, at), path.size());
    if (path.substr(at, end - at) == name) return true;
    at = end + 1;
  }
  return false;
}

}  // namespace

void report_unmatched_name(const UnmatchedName& unmatched, const std::set<std::string>& present,
                           std::span<const std::string> references, Context& context) {
  const std::vector<std::string> names(present.begin(), present.end());
  std::vector<std::string> unread = names;
  std::erase_if(unread, [&](const std::string& name) {
    return std::any_of(references.begin(), references.end(),
                       [&](const std::string& reference) { return has_step(reference, name); });
  });
  const std::string nearest = suggest(unmatched.name, unread);
  const Error fault =
      Error("", "{} reads {}, which no record has", unmatched.rule, excerpt(unmatched.reference))
          .at(unmatched.file)
          .hint(nearest.empty() ? hint_at(unmatched.name, names, "names there") : nearest);
  if (nearest.empty()) return context.warn(fault);
  raise_or_skip(fault, context);
}

void warn_of_no_records(std::string_view rule, std::string_view iterator, const Place& file,
                        Context& context) {
  context.warn(
      Error("", "the iterator {} of {} selects nothing", excerpt(iterator), rule).at(file));
}

}  // namespace xsparql
