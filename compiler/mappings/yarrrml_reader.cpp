#include <algorithm>
#include <array>

#include "compiler/mappings/readers.hpp"
#include "compiler/mappings/yaml_document.hpp"
#include "compiler/mappings/yarrrml_text.hpp"
#include "runtime/functions/mappings/mapping_support.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/vocabulary.hpp"

namespace xsparql::mappings {
namespace {

// The spellings of a key, separated by spaces.
namespace key {
constexpr std::string_view mappings = "mappings mapping m";
constexpr std::string_view sources = "sources source";
constexpr std::string_view subjects = "subjects subject s";
constexpr std::string_view pairs = "predicateobjects predicateobject po";
constexpr std::string_view predicates = "predicates predicate p";
constexpr std::string_view inverses = "inversepredicates inversepredicate i";
constexpr std::string_view objects = "objects object o";
constexpr std::string_view graphs = "graphs graph g";
constexpr std::string_view conditions = "condition conditions c";
constexpr std::string_view function = "function fn f";
constexpr std::string_view parameters = "parameters pms";
constexpr std::string_view parameter = "parameter pm";
constexpr std::string_view value = "value v";
}  // namespace key

// The NAME of each `$(_NAME)`.
std::vector<std::string> external_references_in(std::string_view text) {
  constexpr std::string_view opener = "$(_";
  std::vector<std::string> names;
  for (std::size_t at = text.find(opener); at != std::string_view::npos;
       at = text.find(opener, at)) {
    const std::size_t start = at + opener.size();
    at = text.find(')', start);
    names.emplace_back(text.substr(start, at - start));
  }
  return names;
}

class YarrrmlReader {
 public:
  YarrrmlReader(const SourceFile& file, const std::vector<Namespaces::Binding>& external)
      : file_(file), document_(load_yaml(file)) {
    document_.allow({key::mappings, key::sources, "prefixes base external authors"});
    for (const auto& [prefix, iri] : document_["prefixes"].entries()) {
      text_.bind_prefix(prefix.text(), iri.text());
      mapping_.prefixes.bind(prefix.text(), iri.text());
    }
    mapping_.external_names = external_references_in(file.text());
    for (const auto& [name, value] : document_["external"].entries()) {
      text_.bind_external(name.text(), value.text());
      mapping_.external_names.push_back(name.text());
    }
    for (const auto& [name, value] : external) text_.bind_external(name, value);
  }

  // A join may name a later mapping, so all have their subjects before any has its properties.
  Mapping read() && {
    for_each_rule([&](const TriplesMap& start, const Yaml& rule) { add_maps(start, rule); });
    for_each_rule([&](const TriplesMap& start, const Yaml& rule) {
      for (const std::size_t index : variants_[start.name]) {
        for (const Yaml& pair : rule[key::pairs].list()) add_properties(pair, index);
      }
    });
    name_databases(mapping_);
    return std::move(mapping_);
  }

 private:
  template <class Action>
  void for_each_rule(Action action) {
    for (const auto& [name, rule] : document_[key::mappings].entries()) {
      const auto size = static_cast<std::uint32_t>(name.text().size());
      const TriplesMap start{
          name.text(), {&file_, name.offset(), name.offset() + size}, Standard::legacy_rml};
      try {
        action(start, rule);
      } catch (const Error& error) {
        throw within(start, error);
      }
    }
  }

  // Lists of sources, subjects, predicates and objects multiply.
  void count_rule() {
    constexpr int most_rules = 200'000;
    if (++rules_ > most_rules) throw Error("", "the lists make more than {} rules", most_rules);
  }

  // One for each source and subject.
  void add_maps(TriplesMap map, const Yaml& rule) {
    rule.allow({key::sources, key::subjects, key::pairs, key::graphs, key::conditions});
    if (variants_.contains(map.name)) throw Error("", "another mapping has the same name");
    std::vector<TermMap> subjects = terms(rule[key::subjects], Slot::subject, TermType::iri);
    if (subjects.empty()) subjects.push_back({.type = TermType::blank});
    map.graphs = terms(rule[key::graphs], Slot::graph, TermType::iri);
    for (const LogicalSource& source : sources(rule[key::sources])) {
      for (const TermMap& subject : subjects) {
        count_rule();
        map.source = source;
        map.subject = guarded(subject, rule);
        variants_[map.name].push_back(mapping_.maps.size());
        mapping_.maps.push_back(map);
      }
    }
  }

  std::vector<LogicalSource> sources(const Yaml& given) {
    std::vector<Yaml> listed = given.list();
    // `sources: [people.json~jsonpath, $.people]` is one source.
    if (listed.size() == 2 && listed[0].is_text() && listed[1].is_text() &&
        !named_source(listed[1]) && listed[1].text().find('~') == std::string::npos) {
      listed = {given};
    }
    std::vector<LogicalSource> all;
    for (const Yaml& each : listed) {
      const Yaml named = named_source(each);
      all.push_back(checked(source(named ? named : each)));
    }
    if (all.empty()) all.emplace_back();
    return all;
  }

  Yaml named_source(const Yaml& name) const {
    for (const auto& [known, source] : document_[key::sources].entries()) {
      if (name.is_text() && known.text() == name.text()) return source;
    }
    return {};
  }

  LogicalSource source(const Yaml& given) {
    using Kind = LogicalSource::Kind;
    const auto plain = [&](const Yaml& node) { return text_.plain(node.text()); };
    if (!given.is_map()) {
      const std::vector<Yaml> parts = given.list();
      if (parts.empty() || parts.size() > 2)
        throw Error("", "a source is [file~formulation, iterator]");
      const std::string access = plain(parts.front());
      const std::size_t tilde = access.rfind('~');
      const std::string location = access.substr(0, tilde);
      return {file_kind(tilde == std::string::npos ? "" : access.substr(tilde + 1), location),
              location, parts.size() == 2 ? plain(parts.back()) : ""};
    }
    given.allow({"access referenceFormulation iterator delimiter encoding compression",
                 "table query queryFormulation type credentials"});
    const std::string access = plain(given["access"]);
    if (!given["table"] && !given["query"]) {
      return {file_kind(given["referenceFormulation"].text(), access), access,
              plain(given["iterator"]), given["encoding"].text(), given["delimiter"].text()};
    }
    if (given["queryFormulation"].text().starts_with("sparql") || given["type"].text() == "sparql")
      return sparql_source(given);
    return {.kind = given["query"] ? Kind::query : Kind::table,
            .location = plain(given["query table"]),
            .database = access};
  }

  LogicalSource sparql_source(const Yaml& given) const {
    const std::string access = text_.plain(given["access"].text());
    const std::string query = text_.plain(given["query"].text());
    const std::string formulation = given["referenceFormulation"].text();
    const bool is_endpoint = access.starts_with("http") && !given["type"].text().ends_with("file");
    if (!given["iterator"]) {
      return {.kind = LogicalSource::Kind::sparql,
              .location = access,
              .iterator = query,
              .is_endpoint = is_endpoint};
    }
    if (!is_endpoint) {
      throw Error("", "a SPARQL query over a file cannot have an iterator")
          .hint("leave it out, and refer to the query's variables");
    }
    return answer_of({file_kind(formulation, access), access, given["iterator"].text()}, query);
  }

  static LogicalSource::Kind file_kind(const std::string& formulation,
                                       const std::string& location) {
    const std::vector<std::string> names{"csv", "jsonpath", "xpath"};
    constexpr std::array kinds{LogicalSource::Kind::csv, LogicalSource::Kind::json,
                               LogicalSource::Kind::xml};
    if (formulation.empty()) return kind_of_file(location);
    const auto found = std::find(names.begin(), names.end(), ascii_lower(formulation));
    if (found != names.end()) return kinds.at(static_cast<std::size_t>(found - names.begin()));
    throw Error("", "the reference formulation {} is not supported", excerpt(formulation))
        .hint(hint_at(formulation, names, "formulations"));
  }

  void add_properties(const Yaml& pair, std::size_t index) {
    const std::vector<Yaml> parts = pair.list();
    if (!pair.is_map() && (parts.size() < 2 || parts.size() > 3))
      throw Error(
          "",
          "a predicate and its object are [predicate, object] or [predicate, object, datatype]");
    if (pair.is_map())
      pair.allow({key::predicates, key::objects, key::inverses, key::graphs, key::conditions});
    const std::vector<TermMap> predicates =
        terms(pair.is_map() ? pair[key::predicates] : parts[0], Slot::predicate, TermType::iri);
    const std::vector<Yaml> objects = (pair.is_map() ? pair[key::objects] : parts[1]).list();
    if (predicates.empty() || objects.empty())
      throw Error("", "a predicate or an object is missing");
    for (const TermMap& predicate : predicates) {
      const bool is_type = view_of(predicate.value.constant).text == vocabulary::rdf_type;
      const Property start{.predicate = predicate,
                           .graphs = terms(pair[key::graphs], Slot::graph, TermType::iri)};
      for (const Yaml& object : objects) {
        count_rule();
        if (object["mapping"]) {
          add_joins(start, object, pair, index);
          continue;
        }
        Property property = start;
        property.object = guarded(term(object, is_type ? TermType::iri : TermType::literal), pair);
        if (parts.size() == 3) qualify(property.object, parts[2].text());
        property.object = checked(std::move(property.object), Slot::object, Standard::legacy_rml);
        if (&predicate == predicates.data()) add_inverses(property, pair, index);
        mapping_.maps[index].properties.push_back(std::move(property));
      }
    }
  }

  void add_joins(Property property, const Yaml& object, const Yaml& pair, std::size_t index) {
    object.allow({"mapping", key::conditions});
    const std::string name = object["mapping"].text();
    if (!variants_.contains(name)) {
      std::vector<std::string> names;
      names.reserve(variants_.size());
      for (const auto& variant : variants_) names.push_back(variant.first);
      throw Error("", "there is no mapping {}", name).hint(hint_at(name, names, "mappings"));
    }
    for (const Yaml& condition : object[key::conditions].list())
      property.conditions.push_back(call(condition, Use::join));
    // A condition on the pair reads the record alone, so it is no part of the join.
    property.predicate = guarded(std::move(property.predicate), pair);
    for (const std::size_t parent : variants_[name]) {
      count_rule();
      property.parent = parent;
      mapping_.maps[index].properties.push_back(property);
      add_inverse_joins(property, pair, index);
    }
  }

  // The objects become the subjects of a triples map of their own.
  void add_inverses(const Property& property, const Yaml& pair, std::size_t index) {
    for (const TermMap& inverse : terms(pair[key::inverses], Slot::predicate, TermType::iri)) {
      count_rule();
      TriplesMap map = mapping_.maps[index];
      map.subject = checked(property.object, Slot::subject, Standard::legacy_rml);
      map.properties = {{.predicate = inverse, .parent = index, .graphs = property.graphs}};
      mapping_.maps.push_back(std::move(map));
    }
  }

  void add_inverse_joins(const Property& property, const Yaml& pair, std::size_t index) {
    for (const TermMap& inverse : terms(pair[key::inverses], Slot::predicate, TermType::iri)) {
      count_rule();
      Property back{.predicate = inverse,
                    .parent = index,
                    .conditions = property.conditions,
                    .graphs = property.graphs};
      for (const Yaml& condition : pair[key::conditions].list())
        back.conditions.push_back(call(condition, Use::term));
      for (Expression& condition : back.conditions) swap_sides(condition);
      mapping_.maps[property.parent.value()].properties.push_back(std::move(back));
    }
  }

  static void swap_sides(Expression& expression) {
    if (expression.kind == Expression::Kind::reference)
      expression.reads_parent = !expression.reads_parent;
    for (Expression& operand : expression.operands) swap_sides(operand);
  }

  std::vector<TermMap> terms(const Yaml& given, Slot slot, TermType usual) {
    std::vector<TermMap> all;
    for (const Yaml& each : given.list()) {
      const bool is_a = slot == Slot::predicate && each.is_text() && each.text() == "a";
      all.push_back(is_a ? iri_constant(vocabulary::rdf_type)
                         : checked(term(each, usual), slot, Standard::legacy_rml));
    }
    return all;
  }

  // `text`, `[text, datatype]`, or a map.
  TermMap term(const Yaml& given, TermType usual) {
    const std::vector<Yaml> parts = given.list();
    if (parts.empty() || parts.size() > 2)
      throw Error("", "a term is text, [text, datatype] or a map");
    if (given.is_map())
      given.allow({key::value, key::function, key::parameters, key::conditions,
                   "type datatype language mapping"});
    TermMap map{.type = usual};
    if (given["type"]) {
      const std::optional<TermType> type = term_type_named(given["type"].text());
      if (!type)
        throw Error("", "the type {} is not iri, literal or blank", excerpt(given["type"].text()));
      map.type = *type;
    }
    const Yaml value = given.is_map() ? given[key::value] : parts.front();
    if (given[key::function] || value.is_map()) {
      map.value = call(value.is_map() ? value : given, Use::term);
    } else if (value || map.type != TermType::blank) {
      if (!value) throw Error("", "a term has no value");
      std::string text = value.text();
      map.type = take_type_suffix(text).value_or(map.type);
      map.value = text_.expression(text, map.type);
    }
    if (parts.size() == 2) qualify(map, parts.back().text());
    if (given["language"])
      map.language = text_.expression(given["language"].text(), TermType::literal);
    if (given["datatype"]) map.datatype = text_.expression(given["datatype"].text(), TermType::iri);
    return guarded(std::move(map), given);
  }

  void qualify(TermMap& map, std::string_view text) const {
    constexpr std::string_view suffix = "~lang";
    if (text.ends_with(suffix)) {
      map.language =
          text_.expression(text.substr(0, text.size() - suffix.size()), TermType::literal);
    } else {
      map.datatype = text_.expression(text, TermType::iri);
    }
  }

  TermMap guarded(TermMap map, const Yaml& owner) {
    for (const Yaml& condition : owner[key::conditions].list())
      map.value = only_if(call(condition, Use::term), std::move(map.value));
    return map;
  }

  // In a join, the second argument of `equal` reads the parent unless it says otherwise.
  enum class Use : std::uint8_t { term, join };

  Expression call(const Yaml& given, Use use) {
    // An alias can make a node its own part, or double the size of a call again and again.
    constexpr int deepest = 100;
    constexpr int most_calls = 100'000;
    if (++depth_ > deepest) throw Error("", "functions are nested more than {} deep", deepest);
    if (++calls_ > most_calls)
      throw Error("", "the mapping has more than {} function calls", most_calls);
    given.allow(
        {key::function, key::parameters, key::conditions, "type datatype language mapping"});
    if (!given[key::function]) throw Error("", "a condition or a call has no function");
    Expression call = text_.call(given[key::function].text());
    const bool has_sides = use == Use::join && given[key::function].text().starts_with("equal");
    if (has_sides && call.operands.size() == 2)
      call.operands[1] = in_parent(std::move(call.operands[1]));
    for (const Yaml& each : given[key::parameters].list()) {
      std::vector<Yaml> parts = each.list();
      if (each.is_map()) {
        each.allow({key::parameter, key::value, "from type"});
        parts = {each[key::parameter], each[key::value], each["from"]};
      }
      if (parts.size() < 2 || parts.size() > 3)
        throw Error("", "an argument is [parameter, value]");
      const std::string side = parts.size() == 3 ? parts[2].text() : "";
      const bool is_parent =
          side.empty() ? has_sides && parts[0].text() == "str2" : side.starts_with('o');
      for (const Yaml& value : parts[1].list()) {
        Expression operand =
            value[key::function] ? this->call(value, use) : term(value, TermType::literal).value;
        operand.parameter = text_.parameter(parts[0].text(), call);
        call.operands.push_back(is_parent ? in_parent(std::move(operand)) : std::move(operand));
      }
    }
    --depth_;
    return call;
  }

  const SourceFile& file_;
  Yaml document_;
  YarrrmlText text_;
  Mapping mapping_;
  // The triples maps that each mapping stands for.
  std::map<std::string, std::vector<std::size_t>> variants_;
  int depth_ = 0;
  int calls_ = 0;
  int rules_ = 0;
};

}  // namespace

bool looks_like_yarrrml(std::string_view text) {
  const std::string lines = fmt::format("\n{}", text);
  return lines.find("\nmappings:") != std::string::npos ||
         lines.find("\nprefixes:") != std::string::npos;
}

Mapping read_yarrrml(const SourceFile& file, const std::vector<Namespaces::Binding>& external) {
  try {
    return YarrrmlReader(file, external).read();
  } catch (Error& error) {
    if (error.place()) throw;
    throw std::move(error).at(Place{file.name()});
  }
}

}  // namespace xsparql::mappings
