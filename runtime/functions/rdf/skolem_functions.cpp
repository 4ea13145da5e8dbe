#include <map>

#include "runtime/functions/binding.hpp"
#include "runtime/functions/families.hpp"
#include "runtime/functions/rdf/term_makers.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/sources/context.hpp"
#include "runtime/sources/graph_value.hpp"
#include "runtime/sources/rdf_syntax.hpp"

// Replaces blank nodes with IRIs.
namespace xsparql {
namespace {

constexpr std::string_view default_skolem_prefix = "http://xsparql.deri.org/skolem#";

// Absent unless the term is a blank node.
Item skolem_iri(const TermView& term, std::string_view prefix) {
  return term.kind == TermKind::blank ? join_iri(prefix, term.text) : Item();
}

class SkolemSink final : public QuadSink {
 public:
  SkolemSink(std::string_view prefix, QuadSink& next) : prefix_(prefix), next_(next) {}

  void add(const Quad& quad) override {
    const Item subject = skolem_iri(quad.subject, prefix_);
    const Item object = skolem_iri(quad.object, prefix_);
    const Item graph = skolem_iri(quad.graph, prefix_);
    next_.add({replaced(quad.subject, subject), quad.predicate, replaced(quad.object, object),
               replaced(quad.graph, graph), quad.annotation});
  }

 private:
  static TermView replaced(const TermView& term, const Item& iri) {
    return iri.is_absent() ? term : view_of(iri);
  }

  std::string_view prefix_;
  QuadSink& next_;
};

// Each reading of a file has labels of its own, so only one can give the same IRIs to every call.
struct SkolemGraphs {
  std::map<std::pair<std::string, std::string>, Item> by_location_and_prefix;
};

Item skolem_graph(Context& context, std::string_view prefix,
                  absl::FunctionRef<void(QuadSink&)> read) {
  const auto graph = make<GraphValue>(*context.services().rdf);
  SkolemSink sink(prefix, *graph);
  read(sink);
  return graph->item();
}

Sequence skolemise(const Sequence& items, Trailing<std::string_view> prefix) {
  Sequence result;
  for (const Item& item : items) {
    const Item iri = skolem_iri(view_of(item), prefix.value_or(default_skolem_prefix));
    result.push_back(iri.is_absent() ? item : iri);
  }
  return result;
}

std::optional<Item> skolem(const std::optional<Item>& item, Trailing<std::string_view> prefix) {
  return skolemise(item.value_or(Item()), prefix).take_first();
}

Item skolemise_graph(const Call& call, const Item& source, Trailing<std::string_view> given) {
  Context& context = call.context;
  const std::string_view prefix = given.value_or(default_skolem_prefix);
  if (source.type() == Type::graph) {
    return skolem_graph(context, prefix,
                        [&](QuadSink& sink) { source.object<GraphValue>().replay(sink); });
  }
  const Services& services = context.services();
  const StaticContext& statics = call.statics;
  const std::string location = services.resources->locate(
      string_of(source), statics.rdf_base.empty() ? statics.base_uri : statics.rdf_base);
  Item& graph =
      context.state<SkolemGraphs>().by_location_and_prefix[{location, std::string(prefix)}];
  if (graph.is_absent()) {
    const auto input = services.resources->open(location, services.rdf->media_types());
    graph = skolem_graph(context, prefix,
                         [&](QuadSink& sink) { services.rdf->read(*input, sink, context); });
  }
  return graph;
}

}  // namespace

void add_skolem_functions(FunctionLibrary& library) {
  library.add<skolem>(
      {.name = "xsparql:skolem",
       .summary = "For a blank node, the IRI made of a prefix and its label; any other item as it "
                  "is."});
  library.add<skolemise>(
      {.name = "xsparql:skolemise", .summary = "Applies xsparql:skolem to each item."});
  library.add<skolemise_graph>(
      {.name = "xsparql:skolemiseGraph",
       .summary = "A graph, or the one at a location, with IRIs in place of its blank nodes."});
}

}  // namespace xsparql
