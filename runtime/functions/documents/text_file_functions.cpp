#include <algorithm>

#include "runtime/functions/binding.hpp"
#include "runtime/functions/documents/fetching.hpp"
#include "runtime/functions/documents/text_resource.hpp"
#include "runtime/functions/families.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/utf8.hpp"
#include "runtime/sources/context.hpp"

namespace xsparql {
namespace {

using EncodingArgument = Trailing<std::string_view>;

TextResource open_unparsed_text(const Call& call, std::string_view reference,
                                EncodingArgument encoding) {
  if (encoding && encoding->empty()) throw Error("FOUT1190", "the name of the encoding is empty");
  return {call,
          reference,
          {.encoding = std::string(encoding.value_or("")),
           .hint = R"(name the encoding in the second argument, such as "windows-1252")",
           .named_fallback = call.context.state<FallbackEncoding>().name}};
}

// The text starts at the beginning of a line.
void require_xml_characters(std::string_view text, const TextResource& source, std::uint64_t line) {
  for (std::size_t at = 0; at < text.size(); ++at) {
    // Beyond the controls there are only U+FFFE and U+FFFF.
    if (static_cast<unsigned char>(text[at]) >= ' ' && text[at] != '\xEF') continue;
    std::size_t end = at;
    const char32_t c = utf8::next(text, end);
    if (is_xml_char(c)) continue;
    const std::string_view before = text.substr(0, at);
    throw Error("FOUT1190", "a string cannot hold the character U+{:04X}",
                static_cast<std::uint32_t>(c))
        .at(Place{source.origin().name,
                  line + static_cast<std::uint64_t>(std::count(before.begin(), before.end(), '\n')),
                  utf8::count(before.substr(before.rfind('\n') + 1)) + 1});
  }
}

std::optional<std::string> fn_unparsed_text(const Call& call,
                                            std::optional<std::string_view> reference,
                                            EncodingArgument encoding) {
  if (!reference) return std::nullopt;
  TextResource source = open_unparsed_text(call, *reference, encoding);
  std::string text = source.read_all();
  require_xml_characters(text, source, 1);
  return text;
}

bool fn_unparsed_text_available(const Call& call, std::optional<std::string_view> reference,
                                EncodingArgument encoding) {
  return reference && succeeds([&] { fn_unparsed_text(call, reference, encoding); });
}

Flow each_line(TextResource source, ItemConsumer consume) {
  std::string chunk(std::size_t{64} * 1024, '\0');
  std::string line;
  std::uint64_t number = 0;
  const auto end_line = [&] {
    require_xml_characters(line, source, ++number);
    const Item item = Item::string(line);
    line.clear();
    return consume(item);
  };
  bool follows_return = false;
  while (const std::size_t size = source.read(chunk)) {
    for (std::string_view rest(chunk.data(), size); !rest.empty();) {
      if (std::exchange(follows_return, false) && rest.front() == '\n') rest.remove_prefix(1);
      const auto* end =
          std::find_if(rest.begin(), rest.end(), [](char c) { return c == '\n' || c == '\r'; });
      line.append(rest.begin(), end);
      if (end == rest.end()) break;
      follows_return = *end == '\r';
      rest = {end + 1, rest.end()};
      if (end_line() == Flow::stop) return Flow::stop;
    }
  }
  return line.empty() ? Flow::more : end_line();
}

Many<String> fn_unparsed_text_lines(const Call& call, std::optional<std::string_view> reference,
                                    EncodingArgument encoding) {
  if (!reference) return {};
  return collect_items([&](ItemConsumer consume) {
    return each_line(open_unparsed_text(call, *reference, encoding), consume);
  });
}

Flow stream_text_lines(const Call& call, std::span<Sequence> arguments, ItemConsumer consume) {
  if (arguments[0].empty()) return Flow::more;
  const auto encoding = binding::Argument<EncodingArgument>::take(arguments, 1);
  return each_line(open_unparsed_text(call, arguments[0].first().text(), encoding), consume);
}

}  // namespace

void add_text_file_functions(FunctionLibrary& library) {
  library.add<fn_unparsed_text>({"fn:unparsed-text", "The text at an address, as one string."});
  library.add<fn_unparsed_text_available>(
      {"fn:unparsed-text-available", "Whether fn:unparsed-text would give a string."});
  library.add<fn_unparsed_text_lines>(
      {"fn:unparsed-text-lines", "The lines of the text at an address, read as they are needed."});
  library.set_stream("fn:unparsed-text-lines", stream_text_lines);
}

}  // namespace xsparql
