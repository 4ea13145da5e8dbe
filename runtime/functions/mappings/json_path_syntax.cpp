#include <algorithm>
#include <charconv>

#include "runtime/functions/mappings/json_path.hpp"
#include "runtime/model/cast.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/utf8.hpp"

namespace xsparql::json {
namespace {

class PathParser {
 public:
  explicit PathParser(std::string_view text) : text_(text) {}

  Path parse() && {
    const bool has_root = text_.starts_with('$') || text_.starts_with('@');
    if (has_root && (text_.size() == 1 || text_[1] == '.' || text_[1] == '[')) {
      ++at_;
    } else if (!text_.empty() && peek() != '[' && peek() != '.') {
      path_.segments.push_back({false, {shorthand()}});
    }
    if (text_.substr(at_) == ".") ++at_;
    add_segments(path_.segments);
    if (at_ < text_.size()) expected("a dot or [");
    return std::move(path_);
  }

 private:
  [[noreturn]] void expected(std::string_view what) const {
    throw Error("", "{} is not JSONPath: expected {} at character {}", excerpt(text_), what,
                at_ + 1);
  }
  char peek() const { return at_ < text_.size() ? text_[at_] : '\0'; }
  bool take(std::string_view token) {
    if (!text_.substr(at_).starts_with(token)) return false;
    at_ += token.size();
    return true;
  }
  void skip_space() {
    while (is_xml_space(static_cast<unsigned char>(peek()))) ++at_;
  }
  bool take_token(std::string_view token) {
    skip_space();
    return take(token);
  }
  void require(std::string_view token) {
    if (!take_token(token)) expected(token);
  }
  std::string_view word() {
    const std::size_t start = at_;
    const std::string_view ends = depth_ == 0 ? ".[]" : ".[]()<>=!&|, \t\r\n";
    at_ = std::min(text_.find_first_of(ends, at_), text_.size());
    return text_.substr(start, at_ - start);
  }

  void add_segments(std::vector<Segment>& segments) {
    while (peek() == '.' || peek() == '[') {
      Segment segment{.descends = take("..")};
      if (!segment.descends) take(".");
      if (take("[")) {
        do {
          segment.selectors.push_back(selector());
        } while (take_token(","));
        require("]");
      } else {
        segment.selectors.push_back(shorthand());
      }
      segments.push_back(std::move(segment));
    }
  }

  Selector shorthand() {
    const std::string_view name = word();
    if (name.empty()) expected("a name");
    return {name == "*" ? Selector::Kind::wildcard : Selector::Kind::name, std::string(name)};
  }

  Selector selector() {
    if (take_token("*")) return {Selector::Kind::wildcard};
    if (peek() == '\'' || peek() == '"') return {Selector::Kind::name, quoted()};
    if (take("?")) return {.kind = Selector::Kind::filter, .filter = {disjunction()}};
    Selector numbered{.kind = Selector::Kind::index, .start = integer()};
    if (take_token(":")) {
      numbered.kind = Selector::Kind::slice;
      numbered.end = integer();
      if (take_token(":")) numbered.step = integer().value_or(1);
    } else if (!numbered.start) {
      expected("a name in quotes, a number, * or a filter");
    }
    return numbered;
  }

  std::optional<std::int64_t> integer() {
    constexpr std::int64_t largest = std::int64_t{1} << 53U;
    skip_space();
    std::int64_t value = 0;
    const auto read = std::from_chars(text_.data() + at_, text_.data() + text_.size(), value);
    if (read.ec != std::errc() || value > largest || value < -largest) return std::nullopt;
    at_ = static_cast<std::size_t>(read.ptr - text_.data());
    return value;
  }

  std::string quoted() {
    const std::string_view quote = text_.substr(at_++, 1);
    std::string value;
    while (!take(quote)) {
      if (at_ == text_.size()) expected("a closing quote");
      if (take("\\'")) {
        value += '\'';
      } else if (peek() != '\\') {
        value += text_[at_++];
      } else if (const std::optional<char32_t> escaped = read_json_escape(text_, at_)) {
        utf8::append(value, *escaped);
      } else {
        expected("an escape of JSON");
      }
    }
    return value;
  }

  Filter chain(std::string_view operation, Filter (PathParser::*operand)()) {
    Filter all{std::string(operation)};
    do {
      all.operands.push_back((this->*operand)());
    } while (take_token(operation));
    return all.operands.size() == 1 ? std::move(all.operands.front()) : std::move(all);
  }

  Filter disjunction() {
    constexpr int deepest = 100;
    if (++depth_ > deepest)
      throw Error("", "the filters of the JSONPath {} are nested more than {} deep", excerpt(text_),
                  deepest);
    Filter filter = chain("||", &PathParser::conjunction);
    --depth_;
    return filter;
  }
  Filter conjunction() { return chain("&&", &PathParser::comparison); }

  Filter comparison() {
    if (take_token("!")) return {"!", {operand()}};
    Filter left = operand();
    for (const char* operation : {"==", "!=", "<=", ">=", "<", ">"}) {
      if (take_token(operation)) return {operation, {std::move(left), operand()}};
    }
    return left;
  }

  Filter operand() {
    if (take_token("(")) {
      Filter inner = disjunction();
      require(")");
      return inner;
    }
    if (peek() == '\'' || peek() == '"') return {.literal = {JsonKind::string, "", quoted()}};
    if (peek() == '-' || (peek() >= '0' && peek() <= '9')) return number();
    if (peek() == '@' || peek() == '$') {
      path_.reads_root = path_.reads_root || peek() == '$';
      Filter query{std::string(1, text_[at_++])};
      add_segments(query.path);
      return query;
    }
    const std::string name(word());
    if (name == "null") return {};
    if (name == "true" || name == "false") return {.literal = {JsonKind::boolean, "", name}};
    return function(name);
  }

  Filter number() {
    const std::size_t end = std::min(text_.find_first_not_of("0123456789+-.eE", at_), text_.size());
    const std::string spelling(text_.substr(at_, end - at_));
    if (try_parse(spelling, Type::xs_double).is_absent()) expected("a number");
    at_ = end;
    return {.literal = {JsonKind::number, "", spelling}};
  }

  Filter function(const std::string& name) {
    const bool takes_two = name == "match" || name == "search";
    if (!takes_two && name != "length" && name != "count" && name != "value")
      expected("a path, a literal, or length, count, value, match or search");
    require("(");
    Filter call{name, {disjunction()}};
    if (takes_two) {
      require(",");
      call.operands.push_back(disjunction());
    }
    require(")");
    return call;
  }

  std::string_view text_;
  std::size_t at_ = 0;
  int depth_ = 0;  // Of filters.
  Path path_;
};

}  // namespace

Path parse_path(std::string_view text) { return PathParser(trim_space(text)).parse(); }

}  // namespace xsparql::json
