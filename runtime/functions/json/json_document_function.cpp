#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include <algorithm>

#include "runtime/functions/binding.hpp"
#include "runtime/functions/documents/fetching.hpp"
#include "runtime/functions/families.hpp"
#include "runtime/functions/json/json_options.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/tree_builder.hpp"
#include "runtime/model/utf8.hpp"
#include "runtime/sources/context.hpp"

// xsparql:json-doc, which gives JSON the XML shape that the Java XSPARQL gave it.
namespace xsparql {
namespace {

// The whole of the JSON is read first, as the members of an object are written in sorted order.
struct JsonMember {
  JsonKind kind;
  std::string key;
  std::string text;
  std::vector<JsonMember> members;

  bool is_scalar() const { return kind != JsonKind::object && kind != JsonKind::array; }
  bool is_attribute() const { return key.starts_with('@') && is_scalar(); }
};

class JsonMemberBuilder final : public JsonHandler {
 public:
  void start(JsonKind kind) override { open_.push_back({kind, std::exchange(key_, {})}); }
  void end() override {
    JsonMember last = std::move(open_.back());
    open_.pop_back();
    std::stable_sort(last.members.begin(), last.members.end(),
                     [](const JsonMember& a, const JsonMember& b) { return a.key < b.key; });
    open_.back().members.push_back(std::move(last));
  }
  bool key(std::string_view name) override {
    key_ = name;
    return true;
  }
  void scalar(JsonKind kind, std::string_view text) override {
    open_.back().members.push_back(
        {kind, std::exchange(key_, {}), std::string(kind == JsonKind::null ? "" : text)});
  }

  const JsonMember& root() const { return open_.front().members.front(); }

 private:
  std::vector<JsonMember> open_{{JsonKind::array}};
  std::string key_;
};

// As SQL/XML does it: a character that cannot stand in a name becomes `_x0020_`.
std::string key_as_xml_name(std::string_view key) {
  if (key.empty()) return "_";
  std::string name;
  for (const char32_t c : utf8::decode(key)) {
    if (name.empty() ? is_name_start(c) && key != "xmlns" : is_name_char(c)) {
      utf8::append(name, c);
    } else {
      name += fmt::format("_x{:04X}_", static_cast<std::uint32_t>(c));
    }
  }
  return name;
}

class JsonShapeWriter {
 public:
  Item write_document(const JsonMember& root, std::string_view base) {
    tree_.start_document();
    write_element(name_for(root.kind == JsonKind::array ? "array" : "jsonObject"), root);
    tree_.end_document();
    return tree_.finish(Item::of_text(Type::any_uri, base));
  }

 private:
  Name name_for(std::string_view key) {
    const auto [entry, is_new] = names_.try_emplace(key);
    if (is_new) entry->second = Name({}, key_as_xml_name(key));
    return entry->second;
  }

  void write_element(Name name, const JsonMember& value) {
    tree_.start_element(name);
    if (value.kind == JsonKind::null) tree_.attribute(name_for("null"), "true");
    write_attributes(value);
    tree_.text(value.text);
    for (const JsonMember& member : value.members) {
      if (member.key == "#text" && member.is_scalar()) {
        tree_.text(member.text);
      } else if (value.kind == JsonKind::array) {
        write_element(name_for("arrayElement"), member);
      } else if (!member.is_attribute()) {
        write_element(name_for(member.key), member);
      }
    }
    tree_.end_element();
  }

  void write_attributes(const JsonMember& object) {
    absl::flat_hash_set<Name> written;
    for (const JsonMember& member : object.members) {
      if (!member.is_attribute()) continue;
      const Name name = name_for(std::string_view(member.key).substr(1));
      if (!written.insert(name).second) refuse_duplicate_key(member.key);
      tree_.attribute(name, member.text);
    }
  }

  TreeBuilder tree_;
  absl::flat_hash_map<std::string_view, Name> names_;
};

struct JsonDocuments : absl::flat_hash_map<std::string, Item> {};

std::optional<NodeOf<NodeKind::document>> xsparql_json_doc(
    const Call& call, std::optional<std::string_view> reference) {
  if (!reference) return std::nullopt;
  const std::string uri = locate_argument(call, *reference, "FOUT1170");
  auto& documents = call.context.state<JsonDocuments>();
  if (const auto found = documents.find(uri); found != documents.end()) return found->second;
  JsonMemberBuilder builder;
  const std::string base = parse_json_resource(call, uri, builder);
  const Item document = JsonShapeWriter().write_document(builder.root(), base);
  call.context.pin(document.object<Tree>());
  return documents[uri] = Node(document).item();
}

}  // namespace

void add_json_document_function(FunctionLibrary& library) {
  library.add<xsparql_json_doc>(
      {"xsparql:json-doc", "The JSON at an address, as XML whose elements are named by its keys."});
}

}  // namespace xsparql
