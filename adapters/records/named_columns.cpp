#include "adapters/records/named_columns.hpp"

#include <array>
#include <set>

#include "runtime/sources/context.hpp"

namespace xsparql::records {
namespace {

struct SeenColumns {
  std::set<std::string> matched;  // As the options spell them.
  std::set<std::string> present;
};

using ColumnOption = std::pair<std::string_view, std::vector<std::string> CsvOptions::*>;
constexpr std::array<ColumnOption, 4> column_options{{
    {"decimal-comma", &CsvOptions::decimal_comma},
    {"decimal-point", &CsvOptions::decimal_point},
    {"day-first", &CsvOptions::day_first},
    {"month-first", &CsvOptions::month_first},
}};

}  // namespace

void note_columns(const Columns& columns, Context& context) {
  auto& seen = context.state<SeenColumns>();
  bool lacks_one = false;
  for (const auto& [option, member] : column_options) {
    for (const std::string& name : context.state<CsvOptions>().*member) {
      if (columns.find(name)) seen.matched.insert(name);
      if (!seen.matched.contains(name)) lacks_one = true;
    }
  }
  if (lacks_one) seen.present.insert(columns.names().begin(), columns.names().end());
}

void warn_of_unmatched_columns(Context& context) {
  const auto& seen = context.state<SeenColumns>();
  if (seen.present.empty()) return;
  const std::vector<std::string> present(seen.present.begin(), seen.present.end());
  for (const auto& [option, member] : column_options) {
    for (const std::string& name : context.state<CsvOptions>().*member) {
      if (seen.matched.contains(name)) continue;
      context.warn(Error("", "--csv {} names the column {}, which no file that was read has",
                         option, excerpt(name))
                       .hint(suggest(name, present)));
    }
  }
}

}  // namespace xsparql::records
