#include <algorithm>

#include "runtime/functions/binding.hpp"
#include "runtime/functions/documents/fetching.hpp"
#include "runtime/functions/mappings/families.hpp"
#include "runtime/functions/mappings/json_records.hpp"
#include "runtime/functions/mappings/mapping_support.hpp"
#include "runtime/functions/mappings/record_places.hpp"
#include "runtime/functions/shortcuts.hpp"
#include "runtime/functions/static_context.hpp"
#include "runtime/sources/context.hpp"
#include "runtime/sources/csv_options.hpp"
#include "runtime/sources/media_types.hpp"
#include "runtime/sources/records.hpp"
#include "runtime/sources/text_decoding.hpp"

// The logical sources that stream. A record is an array with one member for each reference.
namespace xsparql {
namespace {

std::vector<std::string> texts_of(const Sequence& strings) {
  std::vector<std::string> texts;
  for (const Item& string : strings) texts.emplace_back(string.text());
  return texts;
}

// The arguments that all the built-ins for records start with.
struct RecordRequest {
  static constexpr std::size_t size = 5;

  explicit RecordRequest(std::span<const Sequence> arguments)
      : location(arguments[0].first().text()),
        references(texts_of(arguments[1])),
        nulls(texts_of(arguments[2])),
        encoding(arguments[3].first().text()),
        rule(arguments[4].first().text()) {}

  std::unique_ptr<Input> open(const Call& call, std::string_view accept) const {
    Resources& resources = *call.context.services().resources;
    return resources.open(resources.locate(location, call.statics.base_uri), accept);
  }

  std::string location;
  std::vector<std::string> references;
  std::vector<std::string> nulls;
  std::string encoding;
  std::string rule;
};

Flow give_record(std::vector<Sequence> fields, absl::FunctionRef<Place()> place,
                 ItemConsumer consume, Context& context) {
  return within_record(context, place, [&] { return consume(array_item(std::move(fields))); });
}

std::vector<std::size_t> column_positions(const RecordRequest& request,
                                          const RecordReader& reader) {
  const std::vector<std::string>& names = reader.columns().names();
  std::vector<std::size_t> positions;
  for (const std::string& reference : request.references) {
    const std::optional<std::size_t> found = reader.columns().find(reference);
    // A header may have been saved in another case, but a rule that spells it both ways has a slip.
    if (!found || (names[*found] != reference &&
                   std::ranges::count(request.references, names[*found]) != 0)) {
      throw Error("", "{} reads the column {}, which this file lacks", request.rule,
                  excerpt(reference))
          .at(reader.place())
          .hint(hint_at(reference, names, "columns"));
    }
    positions.push_back(*found);
  }
  return positions;
}

// Its last argument has the names and values of options in turn.
Flow stream_csv_records(const Call& call, std::span<Sequence> arguments, ItemConsumer consume) {
  const RecordRequest request(arguments);
  CsvOptions options = call.context.state<CsvOptions>();
  if (!request.encoding.empty()) options.encoding = request.encoding;
  options.null.insert(options.null.end(), request.nulls.begin(), request.nulls.end());
  const std::vector<std::string> dialect = texts_of(arguments[RecordRequest::size]);
  for (std::size_t i = 0; i + 1 < dialect.size(); i += 2)
    csv_option(dialect[i]).set(options, dialect[i + 1]);
  const std::unique_ptr<RecordReader> reader = call.context.services().records->read_csv(
      request.open(call, accepted::csv), options, call.context);
  if (reader->columns().names().empty()) return Flow::more;
  const std::vector<std::size_t> positions = column_positions(request, *reader);
  while (next_record(*reader, call.context)) {
    const std::span<const RecordReader::Field> row = reader->fields();
    std::vector<Sequence> fields(positions.size());
    for (std::size_t i = 0; i < positions.size(); ++i) {
      if (const RecordReader::Field& field = row[positions[i]])
        fields[i] = literal_item(Item::string(*field));
    }
    const auto place = [&] { return reader->place(); };
    if (give_record(std::move(fields), place, consume, call.context) == Flow::stop)
      return Flow::stop;
  }
  return Flow::more;
}

// Evaluates the references of one JSON source. Strictly, as current RML has it, numbers and
// booleans have their datatypes and an array is no value. Else all is text, and arrays are opened.
class JsonFields {
 public:
  JsonFields(const RecordRequest& request, bool is_strict, Context& context)
      : request_(request), is_strict_(is_strict), context_(context) {
    for (const std::string& reference : request.references)
      fields_.push_back({json::parse_path(reference)});
  }

  std::vector<Sequence> read(const json::Value& record, const Place& place) {
    std::vector<Sequence> values(fields_.size());
    json::MemberIndex members;
    json::MemberIndex* index =
        fields_.size() >= json::MemberIndex::least_worthwhile ? &members : nullptr;
    for (std::size_t i = 0; i < fields_.size(); ++i) {
      found_.clear();
      json::select(fields_[i].path.segments, record, found_, context_, index);
      PathWatch& watch = fields_[i].watch;
      if (!found_.empty()) watch.match();
      if (!watch.has_matched()) json::note_miss(fields_[i].path, 0, record, watch, context_, index);
      for (const json::Value* value : found_) {
        if (add_literals(*value, values[i])) continue;
        raise_or_skip(
            Error("", "{} reads {}, which is an array or an object", request_.rule,
                  excerpt(request_.references[i]))
                .at(place)
                .hint("add [*] for the members of an array, or .name for one of an object"),
            context_);
      }
    }
    return values;
  }

  void report_unmatched(const SourceUse& use) const {
    for (std::size_t i = 0; i < fields_.size(); ++i)
      fields_[i].watch.report_reference(use.references[i], use, context_);
  }

 private:
  struct Field {
    json::Path path;
    PathWatch watch;
  };

  bool add_literals(const json::Value& value, Sequence& literals) const {
    if (value.kind == JsonKind::array && !is_strict_) {
      return std::all_of(value.children.begin(), value.children.end(),
                         [&](const json::Value& member) { return add_literals(member, literals); });
    }
    if (value.kind == JsonKind::array || value.kind == JsonKind::object) return false;
    const std::vector<std::string>& nulls = request_.nulls;
    if (value.kind != JsonKind::null && std::count(nulls.begin(), nulls.end(), value.text) == 0)
      literals.push_back(literal_item(Item::string(value.text), datatype_of(value)));
    return true;
  }

  Type datatype_of(const json::Value& value) const {
    if (!is_strict_ || value.kind == JsonKind::string) return Type::string;
    if (value.kind == JsonKind::boolean) return Type::boolean;
    return value.text.find_first_of(".eE") == std::string::npos ? Type::integer : Type::xs_double;
  }

  const RecordRequest& request_;
  bool is_strict_;
  Context& context_;
  std::vector<Field> fields_;
  json::Nodes found_;
};

json::Layout layout_of(const Input::Origin& origin) {
  const auto names_lines = [](std::string_view name) {
    return name.ends_with("jsonl") || name.ends_with("ndjson");
  };
  return names_lines(origin.extension) || names_lines(origin.media_type) ? json::Layout::lines
                                                                         : json::Layout::one_value;
}

// Its last arguments are the iterator, and whether to read strictly.
Flow stream_json_records(const Call& call, std::span<Sequence> arguments, ItemConsumer consume) {
  const RecordRequest request(arguments);
  const std::string_view iterator = arguments[RecordRequest::size].first().text();
  JsonFields fields(request, arguments[RecordRequest::size + 1].first().as_boolean(), call.context);
  const std::unique_ptr<Input> bytes =
      request.open(call, "application/json, application/sparql-results+json, */*;q=0.5");
  const json::Layout layout = layout_of(bytes->origin());
  Decoding decoding = data_decoding(call.context, request.encoding);
  decoding.marks_bad_bytes =
      layout == json::Layout::lines && call.context.state<BadRecordPolicy>().skips;
  const std::unique_ptr<Input> text = decode_text(*bytes, std::move(decoding));
  Place place{bytes->origin().name};
  const auto give = [&](const json::Value& record, std::uint64_t line) {
    place.line = line;
    return give_record(fields.read(record, place), [&] { return place; }, consume, call.context);
  };
  PathWatch watch;
  if (json::each_record(*text, layout, json::parse_path(iterator), give, watch, call.context) ==
      Flow::stop) {
    return Flow::stop;
  }
  const SourceUse use{request.rule, place.file, std::string(iterator), request.references};
  if (!watch.has_matched()) watch.report_iterator(use, call.context);
  fields.report_unmatched(use);
  return Flow::more;
}

SolutionTable solutions_of(const RecordRequest& request, const std::string& query, bool is_endpoint,
                           const Call& call) {
  const Services& services = call.context.services();
  const std::string address = services.resources->locate(request.location, call.statics.base_uri);
  if (is_endpoint) return services.endpoints->select(address, query, call.context);
  const auto& select = call.context.state<MappingHost>().select;
  if (!select) throw Error("", "this host cannot run a mapping's SPARQL queries");
  return select(address, query);
}

// A literal keeps its datatype or language, and any other term gives its text.
Sequence field_of_term(const Item& term, const std::vector<std::string>& nulls) {
  const TermView view = view_of(term);
  if (term.is_absent() || std::count(nulls.begin(), nulls.end(), view.text) != 0) return {};
  return view.kind == TermKind::literal ? term_item(view) : literal_item(Item::string(view.text));
}

// Its last arguments are the query, and whether the source is a service.
Flow stream_sparql_records(const Call& call, std::span<Sequence> arguments, ItemConsumer consume) {
  const RecordRequest request(arguments);
  const SolutionTable table =
      solutions_of(request, std::string(arguments[RecordRequest::size].first().text()),
                   arguments[RecordRequest::size + 1].first().as_boolean(), call);
  const std::vector<std::string>& names = table.variables;
  std::vector<std::size_t> positions;
  for (const std::string& reference : request.references) {
    const auto found = std::find(names.begin(), names.end(), reference);
    if (found == names.end()) {
      throw Error("", "{} reads the variable {}, which its query lacks", request.rule,
                  excerpt(reference))
          .hint(hint_at(reference, names, "variables"));
    }
    positions.push_back(static_cast<std::size_t>(found - names.begin()));
  }
  for (std::size_t row = 0; row < table.rows; ++row) {
    std::vector<Sequence> fields;
    for (const std::size_t position : positions)
      fields.push_back(field_of_term(table.cells[(row * names.size()) + position], request.nulls));
    const auto place = [&] {
      return Place{fmt::format("the query of {}, solution {}", request.rule, row + 1)};
    };
    if (give_record(std::move(fields), place, consume, call.context) == Flow::stop)
      return Flow::stop;
  }
  return Flow::more;
}

template <Builtin::Stream Stream>
Many<One<Type::array>> all_records(const Call& call, Rest<Sequence> arguments) {
  return collect_items([&](ItemConsumer consume) { return Stream(call, arguments, consume); });
}

Sequence record_field(const Array& record, std::int64_t position) { return record.at(position); }

}  // namespace

ShortcutPtr shortcut_to_field(KnownArguments arguments) {
  const auto index = static_cast<std::size_t>(arguments[1]->first().word() - 1);
  return make_shortcut([index](Lent& record, Shortcut::LongWay long_way) {
    const std::span<const Sequence> fields = record->first().object<Array>().members();
    return index < fields.size() ? fields[index] : long_way();
  });
}

void add_record_sources(FunctionLibrary& library) {
  library.add<all_records<stream_csv_records>>({.name = "op:csv-records"});
  library.set_stream("op:csv-records", stream_csv_records);
  library.add<all_records<stream_json_records>>({.name = "op:json-records"});
  library.set_stream("op:json-records", stream_json_records);
  library.add<all_records<stream_sparql_records>>({.name = "op:sparql-records"});
  library.set_stream("op:sparql-records", stream_sparql_records);
  library.add<record_field>({.name = "op:field"});
}

}  // namespace xsparql
