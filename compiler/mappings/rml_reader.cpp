#include <algorithm>
#include <array>

#include "compiler/mappings/readers.hpp"
#include "compiler/mappings/rml_sources.hpp"
#include "runtime/functions/mappings/mapping_support.hpp"
#include "runtime/model/vocabulary.hpp"

namespace xsparql::mappings {
namespace {

using Resource = RuleGraph::Resource;

bool is_triples_map(const Resource& resource) {
  return std::any_of(resource.statements.begin(), resource.statements.end(), [](const auto& each) {
    if (each.iri == vocabulary::rdf_type)
      return local_name(view_of(each.object).text) == "TriplesMap";
    return each.name == "logicalTable" || each.name == "logicalSource" ||
           each.name == "subjectMap" || each.name == "subject" || each.name == "predicateObjectMap";
  });
}

// In whatever namespace.
bool has_source_and_subject(const Resource& resource) {
  const auto has = [&](std::string_view name) {
    return std::any_of(resource.statements.begin(), resource.statements.end(),
                       [&](const auto& each) { return local_name(each.iri) == name; });
  };
  return (has("logicalTable") || has("logicalSource")) && (has("subjectMap") || has("subject"));
}

Standard standard_of(const Resource& map) {
  for (const RuleGraph::Statement& statement : map.statements) {
    if (statement.name == "logicalSource")
      return statement.iri.starts_with(rml_namespace) ? Standard::rml : Standard::legacy_rml;
  }
  return Standard::r2rml;
}

// A graph has no places, but Turtle's statements about a resource mostly start a line with it.
SourceSpan find_subject(const SourceFile& file, std::string_view name) {
  const std::string_view text = file.text();
  for (std::size_t at = text.find(name); !name.empty() && at != std::string_view::npos;
       at = text.find(name, at + 1)) {
    const std::size_t begin = text.find_last_of(" \t\n", at) + 1;
    const std::size_t end = std::min(text.find_first_of(" \t\r\n", at), text.size());
    const std::string_view rest = text.substr(at + name.size(), end - at - name.size());
    const bool is_whole =
        at > begin && text.find_first_of("<:#/", at - 1) == at - 1 && (rest.empty() || rest == ">");
    if (is_whole && (begin == 0 || text[begin - 1] == '\n'))
      return {&file, static_cast<std::uint32_t>(begin), static_cast<std::uint32_t>(end)};
  }
  return {};
}

std::optional<TermType> stated_type(const Resource& map) {
  const std::vector<std::string> names{"IRI", "URI", "UnsafeIRI", "BlankNode", "Literal"};
  const std::string iri = map.text("termType");
  if (iri.empty()) return std::nullopt;
  const std::string_view name = local_name(iri) == "UnsafeURI" ? "UnsafeIRI" : local_name(iri);
  const auto found = std::find(names.begin(), names.end(), name);
  if (found == names.end())
    throw Error("", "<{}> is no term type", iri).hint(hint_at(name, names, "term types"));
  return static_cast<TermType>(found - names.begin());
}

TermType type_of_term(const Item& term) {
  const TermKind kind = view_of(term).kind;
  if (kind == TermKind::blank) throw Error("", "a constant cannot be a blank node");
  return kind == TermKind::iri ? TermType::iri : TermType::literal;
}

constexpr std::string_view expression_properties =
    "constant column reference template termType functionExecution functionValue return returnMap "
    "condition inverseExpression logicalSource ";
constexpr std::string_view literal_properties = "language languageMap datatype datatypeMap ";

class RmlReader {
 public:
  RmlReader(const RuleGraph& graph, const SourceFile& file, std::string_view working_directory)
      : graph_(graph), file_(file), sources_(graph, working_directory) {
    std::vector<const Resource*> calls;
    for (const Resource& resource : graph.resources()) {
      for (const Item& call : resource.all("functionValue")) calls.push_back(&graph[call]);
    }
    std::sort(calls.begin(), calls.end());
    // Beside a sound map, one that is all in a wrong namespace must be read to be refused.
    const bool has_maps =
        std::any_of(graph.resources().begin(), graph.resources().end(), is_triples_map);
    for (const Resource& resource : graph.resources()) {
      const bool is_map =
          is_triples_map(resource) || (has_maps && has_source_and_subject(resource));
      const bool is_call = resource.has("functionValue") ||
                           std::binary_search(calls.begin(), calls.end(), &resource);
      if (is_map && !is_call) maps_.push_back(&resource);
    }
  }

  Mapping read() && {
    if (maps_.empty() && !graph_.resources().empty()) {
      throw Error("", "there is no triples map in this file")
          .at(Place{file_.name()})
          .hint(fmt::format("R2RML's namespace is {} and RML's is {}", r2rml_namespace,
                            rml_namespace));
    }
    Mapping mapping{.prefixes = graph_.prefixes()};
    for (const Resource* resource : maps_) {
      const TermView term = view_of(resource->term);
      const std::string_view name = term.kind == TermKind::iri ? local_name(term.text) : "";
      TriplesMap& map = mapping.maps.emplace_back();
      map.name = name.empty() ? fmt::format("number {}", mapping.maps.size()) : std::string(name);
      map.span = find_subject(file_, name);
      standard_ = map.standard = standard_of(*resource);
      try {
        read_map(*resource, map);
      } catch (const Error& error) {
        throw within(map, error);
      }
    }
    name_databases(mapping);
    return mapping;
  }

 private:
  void read_map(const Resource& resource, TriplesMap& map) {
    resource.allow("a triples map",
                   "logicalTable logicalSource subjectMap subject predicateObjectMap baseIRI");
    map.base = resource.text("baseIRI");
    map.source = sources_.read(resource);
    const Resource& subject = graph_[resource.one("subjectMap")];
    const std::vector<TermMap> subjects = term_maps(resource, "subject", Slot::subject);
    if (subjects.size() != 1)
      throw Error("", "there must be one subject map, but there are {}", subjects.size());
    map.subject = subjects.front();
    map.graphs = term_maps(subject, "graph", Slot::graph);
    for (const Item& name : subject.all("class")) {
      if (view_of(name).kind != TermKind::iri) throw Error("", "a class must be an IRI");
      map.properties.push_back({iri_constant(vocabulary::rdf_type), {constant_of(name)}});
    }
    for (const Item& pair : resource.all("predicateObjectMap")) add_properties(graph_[pair], map);
  }

  void add_properties(const Resource& pair, TriplesMap& map) {
    pair.allow("a predicate-object map", "predicate predicateMap object objectMap graph graphMap");
    std::vector<Property> objects;
    for (const Item& object : pair.all("object"))
      objects.push_back({.object = {constant_of(object), type_of_term(object)}});
    for (const Item& object : pair.all("objectMap")) {
      const Resource& resource = graph_[object];
      const bool is_join = resource.has("parentTriplesMap") || resource.has("joinCondition");
      objects.push_back(is_join ? join(resource)
                                : Property{.object = term_map(resource, Slot::object)});
    }
    const std::vector<TermMap> predicates = term_maps(pair, "predicate", Slot::predicate);
    if (predicates.empty() || objects.empty())
      throw Error("", "a predicate-object map has no {}", objects.empty() ? "object" : "predicate");
    const std::vector<TermMap> graphs = term_maps(pair, "graph", Slot::graph);
    for (const TermMap& predicate : predicates) {
      for (Property property : objects) {
        property.predicate = predicate;
        property.graphs = graphs;
        map.properties.push_back(std::move(property));
      }
    }
  }

  Property join(const Resource& object) {
    object.allow("an object map with a parent", "parentTriplesMap joinCondition termType");
    const auto parent =
        std::find(maps_.begin(), maps_.end(), &graph_[object.one("parentTriplesMap")]);
    if (parent == maps_.end()) {
      std::vector<std::string> names;
      names.reserve(maps_.size());
      for (const Resource* map : maps_) names.emplace_back(local_name(view_of(map->term).text));
      const std::string name = object.text("parentTriplesMap");
      throw Error("", "the parent <{}> is no triples map", name)
          .hint(hint_at(local_name(name), names, "triples maps"));
    }
    Property property{.parent = parent - maps_.begin()};
    for (const Item& condition : object.all("joinCondition"))
      property.conditions.push_back(join_condition(graph_[condition]));
    return property;
  }

  Expression join_condition(const Resource& condition) {
    if (condition.has("functionValue")) return expression(condition, TermType::literal);
    condition.allow("a join condition", "child parent childMap parentMap");
    const auto side = [&](const std::string& name) {
      if (condition.has(name) == condition.has(name + "Map"))
        throw Error("", "a join condition needs one {}", name);
      return condition.has(name) ? reference_to(condition.text(name))
                                 : argument(graph_[condition.one(name + "Map")]);
    };
    return equality_of(side("child"), in_parent(side("parent")));
  }

  // Those of `name`, which are constants, and those of `nameMap`.
  std::vector<TermMap> term_maps(const Resource& owner, const std::string& name, Slot slot) {
    std::vector<TermMap> maps;
    for (const Item& term : owner.all(name))
      maps.push_back(checked({constant_of(term), type_of_term(term)}, slot, standard_));
    for (const Item& map : owner.all(name + "Map")) maps.push_back(term_map(graph_[map], slot));
    return maps;
  }

  TermMap term_map(const Resource& resource, Slot slot) {
    constexpr std::array slots{"a subject map", "a predicate map", "an object map", "a graph map"};
    resource.allow(slots.at(static_cast<std::size_t>(slot)),
                   fmt::format("{}{}{}", expression_properties, literal_properties,
                               slot == Slot::subject ? "class graph graphMap" : ""));
    TermMap map{.language = qualifier(resource, "language", TermType::literal),
                .datatype = qualifier(resource, "datatype", TermType::iri)};
    const Item constant = resource.one("constant");
    if (!constant.is_absent() && slot == Slot::object) {
      map.type = type_of_term(constant);
    } else if (map.language || map.datatype ||
               (slot == Slot::object && !resource.has("template"))) {
      map.type = TermType::literal;
    }
    map.type = stated_type(resource).value_or(map.type);
    // In the standards a constant is a term already, whereas older mappings give its text.
    if (!constant.is_absent() && standard_ == Standard::rml &&
        (map.type == TermType::blank ||
         (map.type == TermType::literal) != (type_of_term(constant) == TermType::literal))) {
      throw Error("", "the constant {} is not of its map's term type", view_of(constant).display());
    }
    map.value = expression(resource, map.type);
    return checked(std::move(map), slot, standard_);
  }

  std::optional<Expression> qualifier(const Resource& map, const std::string& name, TermType type) {
    if (map.has(name) && map.has(name + "Map")) throw Error("", "there can be only one {}", name);
    if (map.has(name)) return constant_of(map.one(name));
    if (!map.has(name + "Map")) return std::nullopt;
    const Resource& resource = graph_[map.one(name + "Map")];
    resource.allow(fmt::format("a {} map", name), expression_properties);
    return expression(resource, type);
  }

  Expression argument(const Resource& map) {
    // In a join, the older vocabulary wraps what is read from the parent in a map of its own.
    if (map.has("parentTermMap")) return in_parent(nested(graph_[map.one("parentTermMap")]));
    map.allow("an argument", fmt::format("{}{}", expression_properties, literal_properties));
    return expression(map, stated_type(map).value_or(TermType::literal));
  }

  Expression nested(const Resource& map) {
    constexpr int deepest = 100;
    // Calls that share an argument can double in size at each level.
    constexpr int most_arguments = 100'000;
    if (++depth_ > deepest) {
      throw Error("", "a function is an argument of itself, or is nested more than {} deep",
                  deepest);
    }
    if (++arguments_ > most_arguments)
      throw Error("", "the mapping's functions expand to more than {} arguments", most_arguments);
    Expression value = argument(map);
    --depth_;
    return value;
  }

  Expression expression(const Resource& map, TermType type) {
    std::vector<Expression> given;
    if (map.has("constant")) given.push_back(constant_of(map.one("constant")));
    if (map.has("column")) given.push_back(reference_to(map.text("column")));
    if (map.has("reference")) given.push_back(reference_to(map.text("reference")));
    if (map.has("template")) given.push_back(parse_template(map.text("template"), type));
    if (map.has("functionExecution")) given.push_back(execution(map));
    if (map.has("functionValue")) given.push_back(function_value(graph_[map.one("functionValue")]));
    if (given.empty() && type == TermType::blank) given.emplace_back();
    if (given.size() != 1) {
      throw Error("", "a term map has {} constant, column, reference, template or function",
                  given.empty() ? "no" : "more than one");
    }
    Expression value = std::move(given.front());
    for (const Item& condition : map.all("condition"))
      value = only_if(nested(graph_[condition]), std::move(value));
    return value;
  }

  // The IRI that `name` or `nameMap` gives; zero-length if neither is there.
  std::string constant_name(const Resource& owner, const std::string& name) const {
    if (!owner.has(name + "Map")) return owner.text(name);
    const Resource& map = graph_[owner.one(name + "Map")];
    if (!map.has("constant")) throw Error("", "the {} of a call must be a constant", name);
    return map.text("constant");
  }

  Expression execution(const Resource& map) {
    const Resource& resource = graph_[map.one("functionExecution")];
    resource.allow("a function execution", "function functionMap input");
    Expression call{.kind = Expression::Kind::call,
                    .text = constant_name(resource, "function"),
                    .result = constant_name(map, "return")};
    for (const Item& each : resource.all("input")) {
      const Resource& input = graph_[each];
      input.allow("an input", "parameter parameterMap inputValue inputValueMap");
      call.operands.push_back(input.has("inputValue") ? constant_of(input.one("inputValue"))
                                                      : nested(graph_[input.one("inputValueMap")]));
      call.operands.back().parameter = constant_name(input, "parameter");
    }
    return call;
  }

  // The older vocabulary writes a call as a triples map that describes it.
  Expression function_value(const Resource& resource) {
    resource.allow("a function value", "predicateObjectMap logicalSource logicalTable subjectMap");
    Expression call{.kind = Expression::Kind::call};
    for (const Item& each : resource.all("predicateObjectMap")) {
      const Resource& pair = graph_[each];
      pair.allow("an argument", "predicate predicateMap object objectMap");
      const std::string parameter = constant_name(pair, "predicate");
      if (local_name(parameter) == "executes") {
        call.text = constant_name(pair, "object");
        continue;
      }
      const std::size_t first = call.operands.size();
      for (const Item& value : pair.all("object")) call.operands.push_back(constant_of(value));
      for (const Item& value : pair.all("objectMap"))
        call.operands.push_back(nested(graph_[value]));
      for (Expression& operand : std::span(call.operands).subspan(first))
        operand.parameter = parameter;
    }
    return call;
  }

  const RuleGraph& graph_;
  const SourceFile& file_;
  SourceReader sources_;
  std::vector<const Resource*> maps_;
  Standard standard_ = Standard::r2rml;
  int depth_ = 0;
  int arguments_ = 0;
};

}  // namespace

Mapping read_rml(const RuleGraph& graph, const SourceFile& file,
                 std::string_view working_directory) {
  return RmlReader(graph, file, working_directory).read();
}

}  // namespace xsparql::mappings
