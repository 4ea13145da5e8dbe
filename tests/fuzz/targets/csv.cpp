#include "../target.hpp"
#include "adapters/records/formats.hpp"
#include "runtime/sources/context.hpp"

// A CSV file, with everything left to be found and with everything given.
namespace xsparql::fuzz {
namespace {

using CsvTable = std::vector<std::vector<std::string>>;

CsvTable read_table(std::string_view bytes, const CsvOptions& options) {
  Context context({.log = [](std::string_view /*warning*/) {}});
  context.state<BadRecordPolicy>().skips = true;
  const auto reader = records::Formats().read_csv(
      std::make_unique<MemoryInput>(bytes, Input::Origin{.name = "input"}), options, context);
  CsvTable table;
  while (next_record(*reader, context)) {
    require(reader->fields().size() == reader->columns().names().size(), "a row fills the table");
    std::vector<std::string>& row = table.emplace_back();
    for (const RecordReader::Field& field : reader->fields()) row.emplace_back(field.value_or(""));
  }
  return table;
}

std::string with_all_quoted(const CsvTable& table) {
  std::string text = "\uFEFF";
  for (const std::vector<std::string>& row : table) {
    for (const std::string& field : row) {
      text += '"';
      for (const char c : field) {
        // A carriage return before a line feed would be taken for a part of the line end.
        if (c == '"' || (c == '\n' && text.ends_with('\r'))) text += c == '"' ? '"' : '\r';
        text += c;
      }
      text += &field == &row.back() ? "\"\n" : "\",";
    }
  }
  return text;
}

}  // namespace

void csv(std::string_view bytes) {
  succeeds([&] {
    read_table(bytes, {.delimiter = ' ', .quote = {}, .skip = 1, .null = {"-"}, .ragged = true});
  });
  CsvTable table;
  if (!succeeds([&] { table = read_table(bytes, {}); })) return;
  require(read_table(with_all_quoted(table), {.delimiter = ',', .header = false}) == table,
          "quoting changes no field");
}

}  // namespace xsparql::fuzz
