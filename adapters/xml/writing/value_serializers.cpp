#include <absl/container/flat_hash_set.h>

#include <array>
#include <charconv>
#include <cmath>

#include "adapters/xml/writing/escaper.hpp"
#include "adapters/xml/writing/serializers.hpp"
#include "runtime/model/array.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/function.hpp"
#include "runtime/model/interruption.hpp"
#include "runtime/model/map.hpp"
#include "runtime/model/tree_builder.hpp"
#include "runtime/model/vocabulary.hpp"
#include "runtime/sources/json_string.hpp"

namespace xsparql::xml {
namespace {

// Builds the nodes that come as events, for a method that looks at whole items.
class ValueSerializer : public ItemSink {
 public:
  ValueSerializer(const Serialization& parameters, Output& output)
      : page_(parameters, output), escaper_(parameters, page_) {}

  void start_document() final { builder_.start_document(); }
  void end_document() final { build(&TreeBuilder::end_document); }
  void start_element(Name name) final { builder_.start_element(name); }
  void end_element() final { build(&TreeBuilder::end_element); }
  void namespace_binding(std::string_view prefix, std::string_view uri) final {
    build(&TreeBuilder::namespace_binding, prefix, uri);
  }
  void attribute(Name name, std::string_view value) final {
    build(&TreeBuilder::attribute, name, value);
  }
  void text(std::string_view text) final { build(&TreeBuilder::text, text); }
  void comment(std::string_view text) final { build(&TreeBuilder::comment, text); }
  void processing_instruction(Name target, std::string_view text) final {
    build(&TreeBuilder::processing_instruction, target, text);
  }

 protected:
  Page& page() { return page_; }
  Escaper& escaper() { return escaper_; }

  // The view lasts until the next call.
  std::string_view spell(const Item& item) {
    string_.clear();
    append_string(string_, item);
    return string_;
  }

  static std::string serialized(const Item& node, const Serialization& parameters) {
    StringOutput output;
    const std::unique_ptr<ItemSink> sink = make_serializer(parameters, output);
    sink->item(node);
    sink->finish();
    return output.take();
  }

  static void check_depth(std::size_t depth) {
    if (depth < json_depth_limit) return;
    throw Error("XPDY0130", "maps and arrays nested more than {} deep cannot be written",
                json_depth_limit);
  }

 private:
  template <class Event, class... Arguments>
  void build(Event event, Arguments... arguments) {
    (builder_.*event)(arguments...);
    if (builder_.is_complete()) item(builder_.finish());
  }

  Page page_;
  Escaper escaper_;
  TreeBuilder builder_;
  std::string string_;
};

class JsonSerializer final : public ValueSerializer {
 public:
  JsonSerializer(const Serialization& parameters, Output& output)
      : ValueSerializer(parameters, output),
        indents_(parameters.indent),
        allows_duplicates_(parameters.allow_duplicate_names) {
    for_nodes_.method = parameters.json_node_output_method;
  }

  void item(const Item& item) override {
    if (std::exchange(has_value_, true)) refuse_sequence();
    write_item(item, 0);
  }
  void finish() override {
    if (!has_value_) page().put("null");
    page().finish();
  }

 private:
  [[noreturn]] static void refuse_sequence() {
    throw Error("SERE0023", "JSON cannot hold a sequence of several items")
        .hint("array { ... } makes an array of them");
  }

  void write_value(const Sequence& value, std::size_t depth) {
    if (value.size() > 1) refuse_sequence();
    if (value.empty()) {
      page().put("null");
    } else {
      write_item(value.first(), depth);
    }
    page().pass_on();
  }

  void write_item(const Item& item, std::size_t depth) {
    heed_interruption();
    const Type type = item.type();
    if (type == Type::map) {
      write_object(item.object<Map>(), depth);
    } else if (type == Type::array) {
      write_array(item.object<Array>(), depth);
    } else if (type == Type::node) {
      write_string(serialized(item, for_nodes_));
    } else if (type == Type::function) {
      throw Error("SERE0021", "JSON cannot hold a function");
    } else if (is_floating(type) && !std::isfinite(item.as_double())) {
      throw Error("SERE0020", "JSON cannot hold the number {}", spell(item));
    } else if (is_numeric(type) || type == Type::boolean) {
      page().put(spell(item));
    } else if (is_term(type)) {
      write_term(item);
    } else {
      write_string(spell(item));
    }
  }

  // By its value, as JSON lacks spellings such as 007. What JSON has no value for stays text.
  void write_term(const Item& term) {
    const Item value = atomize_item(term);
    const Type type = value.type();
    const bool is_number = is_floating(type) ? std::isfinite(value.as_double()) : is_numeric(type);
    if (is_number || type == Type::boolean) {
      page().put(spell(value));
    } else {
      write_string(spell(term));
    }
  }

  void write_string(std::string_view text) {
    page().put('"');
    escaper().write(text, Escaping::json);
    page().put('"');
  }

  void write_array(const Array& array, std::size_t depth) {
    check_depth(depth);
    page().put('[');
    std::size_t count = 0;
    for (const Sequence& member : array.members()) {
      start_member(count++, depth);
      write_value(member, depth + 1);
    }
    close(']', count, depth);
  }

  void write_object(const Map& map, std::size_t depth) {
    check_depth(depth);
    if (!allows_duplicates_) check_names(map);
    page().put('{');
    std::size_t count = 0;
    map.for_each([&](const Item& key, const Sequence& value) {
      start_member(count++, depth);
      write_string(spell(key));
      page().put(indents_ ? ": " : ":");
      write_value(value, depth + 1);
    });
    close('}', count, depth);
  }

  // Keys that are strings differ from one another already.
  static void check_names(const Map& map) {
    absl::flat_hash_set<std::string> names;
    map.for_each([&](const Item& key, const Sequence& /*value*/) {
      if (is_textual(key.type())) return;
      const std::string name = string_of(key);
      if (names.insert(name).second && map.find(Item::string(name)) == nullptr) return;
      throw Error("SERE0022", "two keys of a map would both be {} in JSON", excerpt(name))
          .hint("the parameter allow-duplicate-names permits it");
    });
  }

  void start_member(std::size_t index, std::size_t depth) {
    if (index > 0) page().put(',');
    if (indents_) page().propose_break("", depth + 1);
  }
  void close(char bracket, std::size_t count, std::size_t depth) {
    if (indents_ && count > 0) page().propose_break("", depth);
    page().put(bracket);
  }

  bool indents_;
  bool allows_duplicates_;
  Serialization for_nodes_;
  bool has_value_ = false;
};

// 1.0e0, as XQuery reads a double.
std::string double_literal(double value) {
  std::array<char, 32> buffer{};
  const char* end =
      std::to_chars(buffer.begin(), buffer.end(), value, std::chars_format::scientific).ptr;
  const std::string text(buffer.cbegin(), end);
  const std::string mantissa = text.substr(0, text.find('e'));
  return fmt::format("{}{}e{}", mantissa, mantissa.find('.') == std::string::npos ? ".0" : "",
                     std::stoi(text.substr(mantissa.size() + 1)));
}

std::string eqname(Name name) { return fmt::format("Q{{{}}}{}", name.uri(), name.local()); }

std::string function_label(Name name) {
  using Binding = std::pair<std::string_view, std::string_view>;
  constexpr std::array<Binding, 5> prefixes{{{"fn", vocabulary::fn},
                                             {"math", vocabulary::math},
                                             {"map", vocabulary::map},
                                             {"array", vocabulary::array},
                                             {"xs", vocabulary::xs}}};
  if (name.empty()) return "(anonymous-function)";
  for (const auto& [prefix, uri] : prefixes) {
    if (uri == name.uri()) return fmt::format("{}:{}", prefix, name.local());
  }
  return eqname(name);
}

class AdaptiveSerializer final : public ValueSerializer {
 public:
  AdaptiveSerializer(const Serialization& parameters, Output& output)
      : ValueSerializer(parameters, output),
        separator_(parameters.item_separator.value_or("\n")),
        for_nodes_(parameters) {
    for_nodes_.method = Serialization::Method::xml;
    for_nodes_.final_newline = false;
    for_nodes_.as_string = true;
  }

  void item(const Item& item) override {
    if (std::exchange(has_items_, true)) put(separator_);
    write_item(item, 0);
  }
  void finish() override { page().finish(); }

 private:
  void put(std::string_view text) { escaper().escape(text, Escaping::plain); }

  void write_item(const Item& item, std::size_t depth) {
    heed_interruption();
    switch (item.type()) {
      case Type::node: write_node(item); break;
      case Type::map: write_map(item.object<Map>(), depth); break;
      case Type::array: write_array(item.object<Array>(), depth); break;
      case Type::function:
        put(fmt::format("{}#{}", function_label(item.object<Function>().name()),
                        signature_of(item).parameters.size()));
        break;
      case Type::qname: put(eqname(qname_of(item))); break;
      case Type::boolean: put(item.as_boolean() ? "true()" : "false()"); break;
      case Type::xs_double:
        put(std::isfinite(item.as_double()) ? double_literal(item.as_double()) : string_of(item));
        break;
      default: write_atomic(item);
    }
    page().pass_on();
  }

  void write_atomic(const Item& item) {
    const Type type = item.type();
    if (is_decimal(type)) {
      put(spell(item));
    } else if (is_textual(type) || !is_atomic(type)) {
      write_string(spell(item));
    } else {
      put(fmt::format("{}(\"{}\")", type_name(primitive_type(type)), spell(item)));
    }
  }

  void write_string(std::string_view text) {
    put("\"");
    for (std::size_t quote = 0; (quote = text.find('"')) != std::string_view::npos;) {
      escaper().write(text.substr(0, quote), Escaping::plain);
      put("\"\"");
      text.remove_prefix(quote + 1);
    }
    escaper().write(text, Escaping::plain);
    put("\"");
  }

  void write_node(const Item& item) {
    const Node node(item);
    if (!is_attached(node.kind())) {
      put(serialized(item, for_nodes_));
      return;
    }
    if (node.kind() == NodeKind::namespace_binding) put(node.name().empty() ? "xmlns" : "xmlns:");
    put(node.name().lexical() + "=\"");
    escaper().write(node.string_value(), Escaping::attribute);
    put("\"");
  }

  void write_value(const Sequence& value, std::size_t depth) {
    if (!value.is_single()) put("(");
    for (const Item& item : value) {
      if (&item != value.begin()) put(",");
      write_item(item, depth);
    }
    if (!value.is_single()) put(")");
  }

  void write_array(const Array& array, std::size_t depth) {
    check_depth(depth);
    put("[");
    for (const Sequence& member : array.members()) {
      if (&member != array.members().data()) put(",");
      write_value(member, depth + 1);
    }
    put("]");
  }

  void write_map(const Map& map, std::size_t depth) {
    check_depth(depth);
    put("map{");
    std::string_view comma;
    map.for_each([&](const Item& key, const Sequence& value) {
      put(std::exchange(comma, ","));
      write_item(key, depth + 1);
      put(":");
      write_value(value, depth + 1);
    });
    put("}");
  }

  std::string separator_;
  Serialization for_nodes_;
  bool has_items_ = false;
};

}  // namespace

std::unique_ptr<ItemSink> make_value_serializer(const Serialization& parameters, Output& output) {
  if (parameters.method == Serialization::Method::json) {
    return std::make_unique<JsonSerializer>(parameters, output);
  }
  return std::make_unique<AdaptiveSerializer>(parameters, output);
}

}  // namespace xsparql::xml
