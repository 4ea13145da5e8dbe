#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include <algorithm>

#include "runtime/functions/binding.hpp"
#include "runtime/functions/families.hpp"
#include "runtime/functions/rdf/term_makers.hpp"
#include "runtime/functions/static_context.hpp"
#include "runtime/functions/syntax/rdf_list.hpp"
#include "runtime/functions/syntax/sparql_text.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/uri.hpp"
#include "runtime/sources/context.hpp"
#include "runtime/sources/dataset.hpp"
#include "runtime/sources/graph_value.hpp"
#include "runtime/sources/media_types.hpp"
#include "runtime/sources/rdf_syntax.hpp"
#include "runtime/sources/resources.hpp"

// Datasets, and the values that a graph pattern takes from outside.
namespace xsparql {
namespace {

std::optional<Item> as_binding(const std::optional<Item>& value) {
  if (!value || value->type() == Type::annotation) return value;
  return to_term(*value);
}

// The IRI that a string may mean, as older scripts expect. An RDF literal means only itself.
Item iri_meant_by(const Item& value, const Item& term) {
  if (is_term(value.type()) && !value.is_column()) return {};
  const TermView view = view_of(term);
  const std::string_view text = without_angle_brackets(view.text);
  return view.type == Type::string && is_absolute_iri(text) ? iri_item(text) : Item();
}

std::optional<Item> outer_resource(const std::optional<Item>& value) {
  if (!value) return std::nullopt;
  const Item term = to_term(*value);
  const Item iri = iri_meant_by(*value, term);
  return iri.is_absent() ? term : iri;
}

Sequence outer_object(const std::optional<Item>& value) {
  if (!value) return {};
  Sequence terms = to_term(*value);
  terms.push_back(iri_meant_by(*value, terms.first()));
  return terms;
}

bool are_graphs(const Sequence& items) {
  return std::all_of(items.begin(), items.end(),
                     [](const Item& item) { return item.type() == Type::graph; });
}

Item top_annotation() { return annotations::widen({}, *annotations::find_domain("crisp")); }

Item default_dataset(const Call& call) {
  return call.context.services().store->default_dataset(call.context)->active();
}

// The IRIs that `from named` gives to constructed graphs, which have none of their own.
class ConstructedGraphNames {
 public:
  Item name_of(const Item& graph) {
    if (entries_.size() >= sweep_at_) forget_unreachable();
    const auto& value = graph.object<GraphValue>();
    Entry& entry = entries_[&value];
    if (!entry.graph)
      entry = {Ref(&value), iri_item(fmt::format("urn:xsparql:graph:{}", ++count_))};
    return entry.name;
  }

  // Absent if it has none yet.
  Item find(const Item& graph) const {
    const auto found = entries_.find(&graph.object<GraphValue>());
    return found == entries_.end() ? Item() : found->second.name;
  }

 private:
  struct Entry {
    Ref<const GraphValue> graph;  // Held, so that no other graph gets its address.
    Item name;
  };

  void forget_unreachable() {
    absl::erase_if(entries_, [](const auto& each) { return each.second.graph->is_unique(); });
    sweep_at_ = (2 * entries_.size()) + 1;
  }

  absl::flat_hash_map<const GraphValue*, Entry> entries_;
  std::size_t sweep_at_ = 1;
  std::uint64_t count_ = 0;
};

bool may_be_address(const Item& source) {
  return is_textual(source.type()) || source.type() == Type::node ||
         (is_term(source.type()) && view_of(source).kind != TermKind::blank);
}

Item source_content(const Call& call, const Item& source, std::string_view base) {
  if (source.type() == Type::graph) return source;
  if (!may_be_address(source))
    throw Error("XPTY0004", "`from` needs an address or a graph, but has {}", describe(source));
  const std::string text = string_of(source);
  return Item::of_text(
      Type::any_uri, call.context.services().resources->locate(without_angle_brackets(text), base));
}

Item name_for_address(const Call& call, const Item& address) {
  const std::string text = string_of(address);
  const std::string_view reference = without_angle_brackets(text);
  return iri_item(escape_iri(has_scheme(reference)
                                 ? std::string(reference)
                                 : resolve_uri(reference, call.statics.rdf_base)));
}

Item dataset_from(const Call& call, const Sequence& defaults, const Sequence& named,
                  std::string_view base) {
  std::vector<RdfStore::Source> sources;
  for (const Item& source : defaults) sources.push_back({source_content(call, source, base)});
  for (const Item& source : named) {
    sources.push_back({source_content(call, source, base),
                       source.type() == Type::graph
                           ? call.context.state<ConstructedGraphNames>().name_of(source)
                           : name_for_address(call, source)});
  }
  if (sources.size() > 1) {
    const std::string accept(call.context.services().rdf->media_types());
    std::vector<Resources::Request> requests;
    for (const RdfStore::Source& source : sources) {
      if (source.content.type() == Type::any_uri)
        requests.push_back({std::string(source.content.text()), accept});
    }
    call.context.services().resources->announce(requests);
  }
  return call.context.services().store->dataset(sources, call.context)->active();
}

bool is_remote(const Sequence& addresses, std::string_view base) {
  return std::any_of(addresses.begin(), addresses.end(), [&](const Item& address) {
    const bool has_text = address.type() <= Type::node;
    return has_text && resolve_uri(string_of(address), base).starts_with("http");
  });
}

std::string_view accepted_by(std::string_view reader, const Context& context) {
  if (reader == "op:dataset") return context.services().rdf->media_types();
  if (reader == "fn:doc") return accepted::xml;
  if (reader.ends_with("json-doc")) return accepted::json;
  return reader.ends_with("csv-doc") ? accepted::csv : "";
}

// Each reader is the name of the built-in that will read an address. The last is that of all the
// rest.
Sequence announce(const Call& call, const Sequence& addresses, const Many<String>& readers,
                  std::string_view base) {
  Resources& resources = *call.context.services().resources;
  std::vector<Resources::Request> requests;
  for (std::size_t i = 0; i < addresses.size(); ++i) {
    if (!is_remote(addresses[i], base)) continue;
    const std::string_view reader = readers[std::min(i, readers.size() - 1)].text();
    requests.push_back({resources.locate(string_of(addresses[i]), base),
                        std::string(accepted_by(reader, call.context))});
  }
  resources.announce(requests);
  return {};
}

Sequence graph_names(const Item& active) {
  const auto& dataset = active.object<Dataset>();
  Sequence names;
  for (const TermId name : dataset.graph_names()) names.push_back(dataset.item(name));
  return names;
}

std::optional<Item> named_graph(const Item& active, const std::optional<Item>& name) {
  const auto& dataset = active.object<Dataset>();
  const TermId id = name ? dataset.id_of(*name) : no_term;
  if (id == no_term || dataset.graph(id) == nullptr) return std::nullopt;
  return dataset.active(id);
}

// An outer value means the graph of that name, and else the one that `from named` made of it.
std::optional<Item> graph_meant_by(const Call& call, const Item& active,
                                   const std::optional<Item>& value) {
  if (!value) return std::nullopt;
  if (value->type() == Type::graph) {
    const Item name = call.context.state<ConstructedGraphNames>().find(*value);
    return name.is_absent() ? std::nullopt : named_graph(active, name);
  }
  if (auto graph = named_graph(active, outer_resource(value))) return graph;
  const bool is_rdf_term = is_term(value->type()) && !value->is_column();
  if (is_rdf_term || !may_be_address(*value)) return std::nullopt;
  return named_graph(active, name_for_address(call, *value));
}

// The statements about each resource and, in turn, about the blank nodes that those lead to.
Item describe_resources(const Call& call, const Item& active, const Sequence& resources) {
  const auto& dataset = active.object<Dataset>();
  const Ref<GraphValue> graph = make<GraphValue>(*call.context.services().rdf);
  absl::flat_hash_set<TermId> seen{no_term};
  std::vector<TermId> subjects;
  const auto add_subject = [&](TermId id) {
    if (seen.insert(id).second) subjects.push_back(id);
  };
  for (const Item& resource : resources) add_subject(dataset.id_of(to_term(resource)));
  // NOLINTNEXTLINE(modernize-loop-convert): the list grows.
  for (std::size_t next = 0; next < subjects.size(); ++next) {
    const Matches about = dataset.graph(no_term)->match({subjects[next], no_term, no_term});
    for (std::size_t i = 0; i < about.triples.size(); ++i) {
      const auto [subject, predicate, object] = about.triples[i];
      graph->add(
          {dataset.term(subject),
           dataset.term(predicate),
           dataset.term(object),
           {},
           about.annotations == nullptr ? Item() : dataset.annotation(about.annotations[i])});
      if (dataset.term(object).kind == TermKind::blank) add_subject(object);
    }
  }
  return graph->item();
}

One<Type::array> list_of_items(const Sequence& items) {
  return rdf_list_item({items.begin(), items.end()});
}

}  // namespace

void add_pattern_operators(FunctionLibrary& library) {
  library.add<as_binding>({.name = "op:binding"});
  library.add<outer_resource>({.name = "op:resource"});
  library.add<outer_object>({.name = "op:object"});
  library.add<are_graphs>({.name = "op:are-graphs"});
  library.add<top_annotation>({.name = "op:top"});
  library.add<default_dataset>({.name = "op:default-dataset"});
  library.add<dataset_from>({.name = "op:dataset"});
  library.add<is_remote>({.name = "op:is-remote"});
  library.add<announce>({.name = "op:announce"});
  library.add<graph_names>({.name = "op:graph-names"});
  library.add<named_graph>({.name = "op:graph"});
  library.add<graph_meant_by>({.name = "op:outer-graph"});
  library.add<describe_resources>({.name = "op:describe"});
  library.add<sparql_text>({.name = "op:sparql-text"});
  library.add<list_of_items>(
      {.name = "xsparql:list", .summary = "In a template, the rdf:List of a sequence."});
}

}  // namespace xsparql
