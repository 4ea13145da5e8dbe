#include <absl/container/flat_hash_set.h>

#include "runtime/functions/binding.hpp"
#include "runtime/functions/families.hpp"
#include "runtime/functions/json/json_options.hpp"
#include "runtime/functions/json/json_vocabulary.hpp"
#include "runtime/functions/json/xml_to_json.hpp"
#include "runtime/functions/static_context.hpp"
#include "runtime/model/tree_builder.hpp"

namespace xsparql {
namespace {

// Builds the W3C's XML form of JSON.
class JsonTreeBuilder final : public JsonHandler {
 public:
  JsonTreeBuilder(const JsonReading& reading, DuplicateKeys duplicates)
      : keeps_escapes_(reading.keeps_escapes), duplicates_(duplicates) {
    tree_.start_document();
  }

  void start(JsonKind kind) override {
    start_element(kind);
    keys_.emplace_back();
  }

  void end() override {
    tree_.end_element();
    keys_.pop_back();
  }

  bool key(std::string_view name) override {
    if (duplicates_ != DuplicateKeys::retain && !keys_.back().emplace(std::string(name)).second) {
      if (duplicates_ == DuplicateKeys::reject) refuse_duplicate_key(name);
      return false;
    }
    key_ = name;
    has_key_ = true;
    return true;
  }

  void scalar(JsonKind kind, std::string_view text) override {
    start_element(kind);
    flag_escapes(text, names_.escaped);
    if (kind != JsonKind::null) tree_.text(text);
    tree_.end_element();
  }

  Item finish(std::string_view base) {
    tree_.end_document();
    return tree_.finish(base.empty() ? Item() : Item::of_text(Type::any_uri, base));
  }

 private:
  void start_element(JsonKind kind) {
    tree_.start_element(names_.elements[static_cast<std::size_t>(kind)]);
    if (keys_.empty()) tree_.namespace_binding("", vocabulary::fn);
    if (!std::exchange(has_key_, false)) return;
    tree_.attribute(names_.key, key_);
    flag_escapes(key_, names_.escaped_key);
  }

  void flag_escapes(std::string_view text, Name flag) {
    if (keeps_escapes_ && text.find('\\') != std::string_view::npos) tree_.attribute(flag, "true");
  }

  const JsonVocabulary& names_ = JsonVocabulary::get();
  bool keeps_escapes_;
  DuplicateKeys duplicates_;
  TreeBuilder tree_;
  std::vector<absl::flat_hash_set<std::string>> keys_;  // For each open object or array.
  std::string key_;
  bool has_key_ = false;
};

std::optional<NodeOf<NodeKind::document>> fn_json_to_xml(const Call& call,
                                                         std::optional<std::string_view> text,
                                                         const Trailing<One<Type::map>>& map) {
  if (!text) return std::nullopt;
  const OptionMap options(map.value_or(Item()));
  if (options.flag("validate").value_or(false)) {
    throw Error("FOJS0004", "the option \"validate\" needs schema awareness, which is left out");
  }
  const JsonReading reading = json_reading(call, options);
  JsonTreeBuilder builder(reading,
                          duplicate_keys(options, {DuplicateKeys::retain, DuplicateKeys::use_first,
                                                   DuplicateKeys::reject}));
  parse_json(*text, builder, reading);
  return builder.finish(call.statics.base_uri);
}

std::optional<std::string> fn_xml_to_json(std::optional<Node> node,
                                          const Trailing<One<Type::map>>& map) {
  if (!node) return std::nullopt;
  const bool indents = OptionMap(map.value_or(Item())).flag("indent").value_or(false);
  return xml_to_json(*node, indents ? JsonLayout::indented : JsonLayout::compact);
}

}  // namespace

void add_json_xml_functions(FunctionLibrary& library) {
  library.add<fn_json_to_xml>(
      {"fn:json-to-xml", "Reads a string of JSON as the W3C's XML form of it.", Effects::fresh});
  library.add<fn_xml_to_json>({"fn:xml-to-json", "Writes the W3C's XML form of JSON as JSON."});
}

}  // namespace xsparql
