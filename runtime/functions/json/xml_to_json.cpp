#include "runtime/functions/json/xml_to_json.hpp"

#include <absl/container/flat_hash_set.h>

#include <algorithm>
#include <cmath>

#include "runtime/functions/json/json_parser.hpp"
#include "runtime/functions/json/json_vocabulary.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/axes.hpp"
#include "runtime/model/cast.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/utf8.hpp"
#include "runtime/sources/json_string.hpp"

namespace xsparql {
namespace {

[[noreturn]] void refuse_json_form(Node node, std::string_view fault) {
  throw Error("FOJS0006", "{} {}, so it does not stand for JSON", describe(node.item()), fault);
}

class JsonFromXml {
 public:
  explicit JsonFromXml(JsonLayout layout) : indents_(layout == JsonLayout::indented) {}

  std::string write_document(Node node) && {
    if (node.kind() == NodeKind::document) {
      const std::vector<Node> roots = members_of(node);
      if (roots.size() != 1) refuse_json_form(node, "has not exactly one element");
      node = roots[0];
    }
    write_value(node, 0);
    return std::move(json_);
  }

 private:
  static std::vector<Node> members_of(Node parent) {
    std::vector<Node> elements;
    walk(parent, Axis::child, [&](Node child) {
      if (child.kind() == NodeKind::element) elements.push_back(child);
      if (child.kind() == NodeKind::text && !trim_space(child.string_value()).empty()) {
        refuse_json_form(parent, "holds text");
      }
      return Flow::more;
    });
    return elements;
  }

  static std::string_view text_of(Node element) {
    walk(element, Axis::child, [&](Node child) {
      if (child.kind() == NodeKind::element) refuse_json_form(element, "holds an element");
      return Flow::more;
    });
    return element.string_value();
  }

  static bool read_boolean(Node node, std::string_view text) {
    const Item value = try_parse(trim_space(text), Type::boolean);
    if (value.is_absent()) refuse_json_form(node, "is neither true nor false");
    return value.as_boolean();
  }

  static bool has_flag(Node element, Name name) {
    const std::optional<Node> attribute = element.attribute(name);
    return attribute && read_boolean(*attribute, attribute->string_value());
  }

  JsonKind kind_of(Node element) const {
    const auto* found = std::find(names_.elements.begin(), names_.elements.end(), element.name());
    if (element.kind() != NodeKind::element || found == names_.elements.end()) {
      refuse_json_form(element, "is not fn:map, array, string, number, boolean or null");
    }
    return static_cast<JsonKind>(found - names_.elements.begin());
  }

  void check_attributes(Node element) const {
    walk(element, Axis::attribute, [&](Node attribute) {
      const Name name = attribute.name();
      if (name == names_.escaped || name == names_.escaped_key) {
        read_boolean(attribute, attribute.string_value());
      } else if (name != names_.key && (name.uri().empty() || name.uri() == vocabulary::fn)) {
        refuse_json_form(element, fmt::format("has the attribute {}", name.lexical()));
      }
      return Flow::more;
    });
  }

  void write_value(Node element, std::size_t depth) {
    const JsonKind kind = kind_of(element);
    check_attributes(element);
    switch (kind) {
      case JsonKind::object:
      case JsonKind::array: write_members(element, kind, depth); break;
      case JsonKind::string:
        write_string(text_of(element), has_flag(element, names_.escaped));
        break;
      case JsonKind::number: write_number(element); break;
      case JsonKind::boolean:
        json_ += read_boolean(element, text_of(element)) ? "true" : "false";
        break;
      case JsonKind::null:
        if (!trim_space(text_of(element)).empty()) refuse_json_form(element, "holds text");
        json_ += "null";
        break;
    }
  }

  void write_number(Node element) {
    const Item value = try_parse(trim_space(text_of(element)), Type::xs_double);
    if (value.is_absent() || !std::isfinite(value.as_double())) {
      refuse_json_form(element, "holds no finite number");
    }
    append_canonical(json_, value);
  }

  void write_members(Node parent, JsonKind kind, std::size_t depth) {
    if (depth == json_depth_limit) {
      throw Error("XPDY0130", "JSON cannot be nested more than {} deep", json_depth_limit);
    }
    const bool is_object = kind == JsonKind::object;
    const std::vector<Node> members = members_of(parent);
    absl::flat_hash_set<std::string> keys;
    json_ += is_object ? '{' : '[';
    for (const Node member : members) {
      if (member != members.front()) json_ += ',';
      break_line(depth + 1);
      if (is_object) write_key(member, keys);
      write_value(member, depth + 1);
    }
    if (!members.empty()) break_line(depth);
    json_ += is_object ? '}' : ']';
  }

  void write_key(Node member, absl::flat_hash_set<std::string>& keys) {
    const std::optional<Node> key = member.attribute(names_.key);
    if (!key) refuse_json_form(member, "has no key");
    const std::string_view text = key->string_value();
    const bool is_escaped = has_flag(member, names_.escaped_key);
    write_string(text, is_escaped);
    json_ += indents_ ? ": " : ":";
    std::string meaning;
    for (std::size_t at = 0; at < text.size();) utf8::append(meaning, next(text, at, is_escaped));
    if (!keys.insert(std::move(meaning)).second) {
      refuse_json_form(member, fmt::format("repeats the key {}", excerpt(text)));
    }
  }

  static char32_t next(std::string_view text, std::size_t& at, bool is_escaped) {
    if (!is_escaped || text[at] != '\\') return utf8::next(text, at);
    if (const std::optional<char32_t> c = read_json_escape(text, at)) return *c;
    throw Error("FOJS0007", "JSON has no escape like the one in {}", excerpt(text.substr(at)));
  }

  // Escapes that are there stay as they are spelt.
  void write_string(std::string_view text, bool is_escaped) {
    json_ += '"';
    std::size_t done = 0;
    for (std::size_t at = 0; at < text.size();) {
      const std::size_t start = at;
      const char32_t c = next(text, at, is_escaped);
      if (!needs_json_escape(c) || (is_escaped && text[start] == '\\')) continue;
      json_.append(text.substr(done, start - done)).append(json_escape(c));
      done = at;
    }
    json_.append(text.substr(done)) += '"';
  }

  void break_line(std::size_t depth) {
    if (indents_) json_.append("\n").append(2 * depth, ' ');
  }

  const JsonVocabulary& names_ = JsonVocabulary::get();
  bool indents_;
  std::string json_;
};

}  // namespace

std::string xml_to_json(Node node, JsonLayout layout) {
  return JsonFromXml(layout).write_document(node);
}

}  // namespace xsparql
