#include "../target.hpp"
#include "runtime/functions/mappings/json_records.hpp"
#include "runtime/model/utf8.hpp"
#include "runtime/sources/context.hpp"

// A JSONPath on the first line, and the JSON that it selects from on the others.
namespace xsparql::fuzz {
namespace {

// Nothing if the JSON or a pattern in the path is refused.
std::optional<std::string> selection(const json::Path& path, std::string_view text,
                                     json::Layout layout) {
  Context context({});
  MemoryInput input(text, {.name = "input"});
  std::string found;
  const auto note = [&](const json::Value& value, std::uint64_t /*line*/) {
    found +=
        fmt::format("{} {} {}\n", static_cast<int>(value.kind), value.text, value.children.size());
    return Flow::more;
  };
  PathWatch watch;
  if (!succeeds([&] { json::each_record(input, layout, path, note, watch, context); })) return {};
  return found;
}

}  // namespace

void json_path(std::string_view bytes) {
  if (utf8::first_invalid(bytes) != std::string_view::npos) return;
  const std::size_t line_end = std::min(bytes.find('\n'), bytes.size());
  const std::string_view text = bytes.substr(line_end);
  json::Path path;
  if (!succeeds([&] { path = json::parse_path(bytes.substr(0, line_end)); })) return;
  selection(path, text, json::Layout::lines);
  const auto streamed = selection(path, text, json::Layout::one_value);
  path.reads_root = true;  // So the whole value is read first.
  require(streamed == selection(path, text, json::Layout::one_value), "streaming changes nothing");
}

}  // namespace xsparql::fuzz
