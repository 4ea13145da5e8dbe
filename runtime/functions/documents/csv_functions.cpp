#include <absl/container/flat_hash_map.h>

#include <algorithm>
#include <typeinfo>

#include "runtime/functions/binding.hpp"
#include "runtime/functions/documents/csv_records.hpp"
#include "runtime/functions/documents/fetching.hpp"
#include "runtime/functions/documents/option_map.hpp"
#include "runtime/functions/families.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/shaped_map.hpp"
#include "runtime/sources/context.hpp"
#include "runtime/sources/media_types.hpp"
#include "runtime/sources/records.hpp"

namespace xsparql {
namespace {

// What the records of one file share.
struct RecordKeys final : MapShape {
  explicit RecordKeys(const RecordReader& reader)
      : columns(reader.columns()), header(reader.place()) {
    for (const std::string& name : columns.names()) {
      exact.emplace(name, items.size());
      items.push_back(Item::string(name));
    }
  }

  std::optional<std::size_t> find(std::string_view name) const {
    const auto found = exact.find(absl::string_view(name.data(), name.size()));
    return found == exact.end() ? columns.find(name) : found->second;
  }

  Item map_of(std::vector<Sequence> values) const override;

  Columns columns;
  Place header;
  std::vector<Item> items;
  mutable std::vector<std::string> reported;            // As missing.
  absl::flat_hash_map<std::string, std::size_t> exact;  // Quicker than asking `columns`.
};

// It finds keys as Columns does, so `?name` reads "Name" too.
class RecordMap final : public ShapedMap {
 public:
  RecordMap(Ref<const RecordKeys> keys, std::vector<Sequence> values)
      : keys_(std::move(keys)), values_(std::move(values)) {}
  RecordMap(Ref<const RecordKeys> keys, std::span<const RecordReader::Field> fields)
      : keys_(std::move(keys)) {
    values_.reserve(fields.size());
    for (const RecordReader::Field& field : fields) {
      values_.emplace_back(field ? Item::untyped(*field) : Item());
    }
  }

  const RecordKeys& keys() const { return *keys_; }
  const MapShape& shape() const override { return *keys_; }
  std::size_t size() const override { return values_.size(); }
  const Sequence* find(const Item& key) const override {
    const auto position = is_textual(key.type()) ? keys_->find(key.text()) : std::nullopt;
    return position ? &values_[*position] : nullptr;
  }
  void for_each(Visitor visit) const override {
    for (std::size_t index = 0; index < size(); ++index) visit(keys_->items[index], values_[index]);
  }
  Item put(Item key, Sequence value) const override {
    return ordinary().object<Map>().put(std::move(key), std::move(value));
  }
  Item remove(const Item& key) const override { return ordinary().object<Map>().remove(key); }

 private:
  Item ordinary() const {
    MapBuilder builder;
    for_each([&](const Item& key, const Sequence& value) { builder.put(key, value); });
    return std::move(builder).finish();
  }

  Ref<const RecordKeys> keys_;
  std::vector<Sequence> values_;
};

Item RecordKeys::map_of(std::vector<Sequence> values) const {
  return Item::of_object(Type::map, *make<RecordMap>(Ref(this), std::move(values)));
}

SequenceType csv_option_type(CsvOption::Kind kind) {
  switch (kind) {
    case CsvOption::Kind::text: return SequenceType::of(Type::string);
    case CsvOption::Kind::flag: return SequenceType::of(Type::boolean);
    case CsvOption::Kind::count: return SequenceType::of(Type::integer);
    default: return SequenceType::of(Type::string, Occurrence::any);
  }
}

void apply_csv_options(const Item& map, CsvOptions& options) {
  if (map.is_absent()) return;
  map.object<Map>().for_each([&](const Item& key, const Sequence& /*value*/) {
    const CsvOption& option = csv_option(string_of(key));
    if (option.name == "columns") options.columns.clear();
    const auto values = OptionMap(map).get(option.name, csv_option_type(option.kind));
    for (const Item& value : values.value_or(Sequence())) option.set(options, string_of(value));
  });
}

void require_named_columns(const Item& map, const RecordReader& reader) {
  CsvOptions own;
  apply_csv_options(map, own);
  const std::vector<std::string>& present = reader.columns().names();
  for (const auto* names :
       {&own.decimal_comma, &own.decimal_point, &own.day_first, &own.month_first}) {
    for (const std::string& name : *names) {
      if (present.empty() || reader.columns().find(name)) continue;
      throw Error("", "an option names the column {}, which this file lacks", excerpt(name))
          .at(reader.place())
          .hint(suggest(name, present));
    }
  }
}

// A cast that fails on a field of the record gets the record's place.
Flow give_csv_record(const Item& record, const RecordReader& reader, ItemConsumer consume) {
  try {
    return consume(record);
  } catch (Error& error) {
    const auto is_blamed = [&](const RecordReader::Field& field) {
      return field && error.message().starts_with(excerpt(*field));
    };
    if (error.code() == "FORG0001" && !error.has_data_place() &&
        std::any_of(reader.fields().begin(), reader.fields().end(), is_blamed)) {
      error = std::move(error).at(reader.place());
    }
    throw;
  }
}

Flow each_record(const Call& call, std::string_view reference, const Item& map,
                 ItemConsumer consume) {
  constexpr std::string_view code = "FODC0002";
  const Services& services = call.context.services();
  const std::string uri = locate_argument(call, reference, "FODC0005");
  CsvOptions options = call.context.state<CsvOptions>();
  apply_csv_options(map, options);
  std::unique_ptr<RecordReader> reader;
  with_error_code(code, [&] {
    reader = services.records->read_csv(services.resources->open(uri, accepted::csv), options,
                                        call.context);
    require_named_columns(map, *reader);
  });
  const Ref<const RecordKeys> keys = make<RecordKeys>(*reader);
  while (true) {
    bool has_record = false;
    with_error_code(code, [&] { has_record = next_record(*reader, call.context); });
    if (!has_record) return Flow::more;
    const Item record = Item::of_object(Type::map, *make<RecordMap>(keys, reader->fields()));
    if (give_csv_record(record, *reader, consume) == Flow::stop) return Flow::stop;
  }
}

Many<One<Type::map>> xsparql_csv_doc(const Call& call, std::optional<std::string_view> reference,
                                     const Trailing<One<Type::map>>& options) {
  if (!reference) return {};
  return collect_items([&](ItemConsumer consume) {
    return each_record(call, *reference, options.value_or(Item()), consume);
  });
}

Flow stream_csv_doc(const Call& call, std::span<Sequence> arguments, ItemConsumer consume) {
  if (arguments[0].empty()) return Flow::more;
  return each_record(call, arguments[0].first().text(),
                     arguments.size() > 1 ? arguments[1].first() : Item(), consume);
}

}  // namespace

void warn_if_column_is_missing(const Map& map, const Item& key, const Context& context) {
  constexpr std::size_t most_reports = 8;
  if (typeid(map) != typeid(RecordMap)) return;
  const RecordKeys& keys = static_cast<const RecordMap&>(map).keys();
  if (keys.reported.size() == most_reports) return;
  const std::string name = string_of(key);
  if (std::find(keys.reported.begin(), keys.reported.end(), name) != keys.reported.end()) return;
  keys.reported.push_back(name);
  const std::vector<std::string>& names = keys.columns.names();
  std::string hint = suggest(name, names);
  if (hint.empty()) {
    hint = "its columns are";
    for (std::size_t i = 0; i < std::min(names.size(), most_reports); ++i)
      hint += (i == 0 ? " " : ", ") + excerpt(names[i]);
    if (names.size() > most_reports) hint += " and more";
  }
  context.warn(
      Error("", "the CSV file has no column {}", excerpt(name)).at(keys.header).hint(hint));
}

void add_csv_functions(FunctionLibrary& library) {
  library.add<xsparql_csv_doc>(
      {"xsparql:csv-doc", "The records of a CSV file, each a map from column names to texts."});
  library.set_stream("xsparql:csv-doc", stream_csv_doc);
}

}  // namespace xsparql
