#include "runtime/functions/binding.hpp"
#include "runtime/functions/families.hpp"
#include "runtime/functions/json/json_options.hpp"

namespace xsparql {
namespace {

// Builds maps and arrays.
class JsonValueBuilder final : public JsonHandler {
 public:
  explicit JsonValueBuilder(const OptionMap& options)
      : duplicates_(duplicate_keys(
            options, {DuplicateKeys::use_first, DuplicateKeys::use_last, DuplicateKeys::reject})) {}

  void start(JsonKind kind) override {
    open_.emplace_back();
    if (kind == JsonKind::object) open_.back().object.emplace();
  }

  void end() override {
    Open& last = open_.back();
    Item value =
        last.object ? std::move(*last.object).finish() : array_item(std::move(last.members));
    open_.pop_back();
    add(std::move(value));
  }

  bool key(std::string_view name) override {
    Open& last = open_.back();
    const auto [value, is_new] = last.object->entry(Item::string(name));
    if (!is_new && duplicates_ == DuplicateKeys::reject) refuse_duplicate_key(name);
    last.slot = &value;
    return is_new || duplicates_ == DuplicateKeys::use_last;
  }

  void scalar(JsonKind kind, std::string_view text) override {
    switch (kind) {
      case JsonKind::string: add(Item::string(text)); break;
      case JsonKind::number: add(try_parse(text, Type::xs_double)); break;
      case JsonKind::boolean: add(Item::boolean(text == "true")); break;
      default: add({});
    }
  }

  std::optional<Item> take_result() {
    return result_.is_absent() ? std::nullopt : std::optional(std::move(result_));
  }

 private:
  struct Open {
    std::optional<MapBuilder> object;
    Sequence* slot = nullptr;  // Of the last key.
    std::vector<Sequence> members;
  };

  void add(Item value) {
    if (open_.empty()) {
      result_ = std::move(value);
    } else if (open_.back().object) {
      *open_.back().slot = std::move(value);
    } else {
      open_.back().members.emplace_back(std::move(value));
    }
  }

  DuplicateKeys duplicates_;
  std::vector<Open> open_;
  Item result_;
};

std::optional<Item> fn_parse_json(const Call& call, std::optional<std::string_view> text,
                                  const Trailing<One<Type::map>>& map) {
  if (!text) return std::nullopt;
  const OptionMap options(map.value_or(Item()));
  JsonValueBuilder builder(options);
  parse_json(*text, builder, json_reading(call, options));
  return builder.take_result();
}

std::optional<Item> fn_json_doc(const Call& call, std::optional<std::string_view> reference,
                                const Trailing<One<Type::map>>& map) {
  if (!reference) return std::nullopt;
  const OptionMap options(map.value_or(Item()));
  JsonValueBuilder builder(options);
  parse_json_resource(call, *reference, builder, json_reading(call, options));
  return builder.take_result();
}

}  // namespace

void add_json_functions(FunctionLibrary& library) {
  library.add<fn_parse_json>({"fn:parse-json", "Reads a string of JSON as maps and arrays."});
  library.add<fn_json_doc>({"fn:json-doc", "Reads the JSON at an address as maps and arrays."});
}

}  // namespace xsparql
