#include "runtime/functions/mappings/json_records.hpp"

#include <algorithm>

#include "runtime/functions/mappings/mapping_support.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/utf8.hpp"
#include "runtime/sources/context.hpp"
#include "runtime/sources/text_decoding.hpp"

namespace xsparql::json {
namespace {

class ValueBuilder final : public JsonHandler {
 public:
  void start(JsonKind kind) override { open_.push_back(&add(kind)); }
  void end() override { open_.pop_back(); }
  bool key(std::string_view name) override {
    key_ = name;
    return true;
  }
  void scalar(JsonKind kind, std::string_view text) override { add(kind).text = text; }

  Value take() { return std::move(whole_); }

 private:
  Value& add(JsonKind kind) {
    Value& value = open_.empty() ? whole_ : open_.back()->children.emplace_back();
    value.kind = kind;
    value.key = std::exchange(key_, {});
    return value;
  }

  Value whole_;
  std::vector<Value*> open_;
  std::string key_;
};

// RDF can hold characters that XML cannot, though not half a surrogate pair.
std::string unescaped_character(std::string_view escape) {
  std::size_t at = 0;
  const char32_t c = read_json_escape(escape, at).value_or(U'\uFFFD');
  std::string text;
  utf8::append(text, c >= 0xD800 && c <= 0xDFFF ? U'\uFFFD' : c);
  return text;
}

std::size_t streamed_segments(const Path& path) {
  const auto streams = [](const Segment& segment) {
    return !segment.descends && segment.selectors.size() == 1 &&
           segment.selectors.front().kind <= Selector::Kind::wildcard;
  };
  if (path.reads_root) return 0;
  const auto first = path.segments.begin();
  return static_cast<std::size_t>(std::find_if_not(first, path.segments.end(), streams) - first);
}

// Empty unless it selects by one name.
std::string_view name_in(const Segment& segment) {
  const Selector& selector = segment.selectors.front();
  const bool is_name = segment.selectors.size() == 1 && selector.kind == Selector::Kind::name;
  return is_name ? std::string_view(selector.name) : "";
}

void explain_array(std::string_view name, PathWatch& watch) {
  watch.explain(fmt::format("it looks for {} in an array", name),
                "add [*] after the array's name, or to the iterator, for its members");
}

void offer_names(const Value& value, const Segment& segment, PathWatch& watch) {
  for (const Value& member : value.children) {
    if (!watch.takes_offers()) break;
    if (value.kind == JsonKind::object) watch.offer(member.key);
    if (segment.descends) offer_names(member, segment, watch);
  }
  const bool has_objects = !value.children.empty() && value.children[0].kind == JsonKind::object;
  if (value.kind == JsonKind::array && has_objects && !segment.descends)
    explain_array(name_in(segment), watch);
}

// Walks the outer objects and arrays itself, and hands each value inside them to the JSON parser.
class RecordStream {
 public:
  RecordStream(Input& text, const Path& iterator, RecordConsumer consume, PathWatch& watch,
               Context& context)
      : text_(text),
        iterator_(iterator),
        segments_(iterator.segments),
        streamed_(streamed_segments(iterator)),
        consume_(consume),
        watch_(watch),
        context_(context),
        reading_{.fallback = unescaped_character, .source = text.origin().name} {}

  Flow read_document() {
    if (walk(0, Visit::select) == Flow::stop) return Flow::stop;
    skip_space();
    if (!has(0)) return Flow::more;
    throw unexpected("the end").hint("a file of JSON Lines must be called *.jsonl or *.ndjson");
  }

  Flow read_lines() {
    for (skip_space(); has(0); skip_space()) {
      std::size_t size = 0;
      while (has(size) && peek(size) != '\n' && peek(size) != '\r') ++size;
      const std::uint64_t line = line_;
      std::optional<Value> value;
      try {
        value = parse_line(size);
      } catch (const FatalError&) {
        throw;
      } catch (const Error& fault) {
        raise_or_skip(fault, context_);
      }
      if (value && give(*value, 0, line) == Flow::stop) return Flow::stop;
    }
    return Flow::more;
  }

 private:
  enum class Visit : std::uint8_t { select, skip };

  // Whether there is a byte so far ahead.
  bool has(std::size_t ahead) { return at_ + ahead < buffer_.size() || refill(ahead); }
  char peek(std::size_t ahead = 0) { return has(ahead) ? buffer_[at_ + ahead] : '\0'; }
  bool refill(std::size_t ahead) {
    constexpr std::size_t chunk_size = std::size_t{256} * 1024;
    context_.check_interrupt();
    buffer_.erase(0, std::exchange(at_, 0));
    const std::size_t kept = buffer_.size();
    buffer_.resize(kept + chunk_size);
    buffer_.resize(kept + text_.read(std::span(buffer_).subspan(kept)));
    return ahead < buffer_.size();
  }
  void skip_space() {
    for (char c = peek(); is_xml_space(static_cast<unsigned char>(c)); c = peek()) {
      if (c == '\n' || (c == '\r' && peek(1) != '\n')) ++line_;
      ++at_;
    }
  }
  bool take(char c) {
    skip_space();
    if (peek() != c) return false;
    ++at_;
    return true;
  }
  Error unexpected(std::string_view wanted) const {
    return Error("FOJS0001", "this is not JSON: expected {}", wanted)
        .at(Place{reading_.source, line_})
        .hint(json_hint(std::string_view(buffer_).substr(at_)));
  }

  // Only finds where the next value ends. The parser judges it.
  std::size_t value_size() {
    std::size_t size = 0;
    for (std::size_t depth = 0; has(size); ++size) {
      const char c = peek(size);
      if (depth == 0 && (c == ',' || c == ':' || c == '}' || c == ']')) break;
      if (c == '{' || c == '[') ++depth;
      if ((c == '}' || c == ']') && --depth == 0) return size + 1;
      if (c != '"') continue;
      for (++size; has(size) && peek(size) != '"'; ++size) size += peek(size) == '\\' ? 1 : 0;
    }
    return std::min(size, buffer_.size() - at_);
  }

  Value parse(std::size_t size) {
    const std::string_view text = std::string_view(buffer_).substr(at_, size);
    const std::uint64_t line = line_;
    at_ += size;
    line_ += static_cast<std::uint64_t>(std::count(text.begin(), text.end(), '\n'));
    try {
      ValueBuilder builder;
      parse_json(text, builder, reading_);
      return builder.take();
    } catch (Error& error) {
      const std::uint64_t inner = std::max<std::uint64_t>(error.place().value_or(Place()).line, 1);
      throw std::move(error).at(Place{reading_.source, line + inner - 1});
    }
  }

  Value parse_line(std::size_t size) {
    const std::string_view text = std::string_view(buffer_).substr(at_, size);
    if (text.find(bad_byte_mark) != std::string_view::npos) {
      at_ += size;
      throw bad_byte_error().at(Place{reading_.source, line_});
    }
    if (trim_space(text) != "[") return parse(size);
    throw FatalError(Error("FOJS0001", "this is one JSON array, and not JSON Lines")
                         .at(Place{reading_.source, line_})
                         .hint("call the file *.json, and start the iterator with $[*]"));
  }

  Flow give(const Value& value, std::size_t depth, std::uint64_t line) {
    records_.clear();
    select(segments_.subspan(depth), value, records_, context_);
    if (!records_.empty()) watch_.match();
    if (!watch_.has_matched()) note_miss(iterator_, depth, value, watch_, context_);
    for (const Value* record : records_) {
      if (consume_(*record, line) == Flow::stop) return Flow::stop;
    }
    return Flow::more;
  }

  Flow walk(std::size_t depth, Visit visit) {
    skip_space();
    // The parser would take a byte-order mark for the start of a file, and pass over it.
    if (peek() == ']' || (depth > 0 && peek() == '\xEF')) throw unexpected("a value");
    if (depth < streamed_ && take('{')) return walk_members(depth, visit, '}');
    if (depth < streamed_ && take('[')) return walk_members(depth, visit, ']');
    const std::uint64_t line = line_;
    const Value value = parse(value_size());
    return visit == Visit::select ? give(value, depth, line) : Flow::more;
  }

  Flow walk_members(std::size_t depth, Visit visit, char closer) {
    const Selector& selector = segments_[depth].selectors.front();
    const bool is_furthest =
        visit == Visit::select && watch_.stop_at(depth, name_in(segments_[depth]));
    if (take(closer)) return Flow::more;
    if (is_furthest && closer == ']' && peek() == '{') explain_array(selector.name, watch_);
    do {
      const std::string key = closer == '}' ? read_key() : "";
      const bool is_selected =
          selector.kind == Selector::Kind::wildcard || (closer == '}' && key == selector.name);
      if (is_furthest && closer == '}' && watch_.stop_at(depth, selector.name)) watch_.offer(key);
      if (walk(depth + 1, is_selected ? visit : Visit::skip) == Flow::stop) return Flow::stop;
    } while (take(','));
    if (!take(closer)) throw unexpected(fmt::format("a comma or {}", closer));
    return Flow::more;
  }

  std::string read_key() {
    skip_space();
    if (peek() != '"') throw unexpected("a name in double quotes");
    Value key = parse(value_size());
    if (!take(':')) throw unexpected("a colon");
    return std::move(key.text);
  }

  Input& text_;
  const Path& iterator_;
  std::span<const Segment> segments_;
  std::size_t streamed_;
  RecordConsumer consume_;
  PathWatch& watch_;
  Context& context_;
  JsonReading reading_;
  std::string buffer_;
  std::size_t at_ = 0;
  std::uint64_t line_ = 1;
  Nodes records_;
};

}  // namespace

Flow each_record(Input& text, Layout layout, const Path& iterator, RecordConsumer consume,
                 PathWatch& watch, Context& context) {
  RecordStream stream(text, iterator, consume, watch, context);
  return layout == Layout::lines ? stream.read_lines() : stream.read_document();
}

void note_miss(const Path& path, std::size_t steps_taken, const Value& value, PathWatch& watch,
               Context& context, MemberIndex* index) {
  const std::span<const Segment> rest = std::span(path.segments).subspan(steps_taken);
  Nodes reached;
  std::size_t step = rest.size();
  while (reached.empty()) select(rest.first(--step), value, reached, context, index);
  if (!watch.stop_at(steps_taken + step, name_in(rest[step]))) return;
  for (const Value* each : reached) offer_names(*each, rest[step], watch);
}

}  // namespace xsparql::json
