#include <map>

#include "runtime/functions/binding.hpp"
#include "runtime/functions/documents/fetching.hpp"
#include "runtime/functions/mappings/families.hpp"
#include "runtime/functions/mappings/mapping_support.hpp"
#include "runtime/functions/mappings/unmatched_names.hpp"
#include "runtime/functions/static_context.hpp"
#include "runtime/sources/context.hpp"
#include "runtime/sources/graph_value.hpp"

// A mapping's result as a graph in a script.
namespace xsparql {
namespace {

// Gives the blank nodes of one mapping labels that no other source has.
class OwnBlanks final : public QuadSink {
 public:
  OwnBlanks(std::string prefix, QuadSink& sink) : prefix_(std::move(prefix)), sink_(sink) {}

  std::uint64_t count() const { return count_; }

  void add(const Quad& quad) override {
    ++count_;
    sink_.add({own(quad.subject, subject_), quad.predicate, own(quad.object, object_), quad.graph,
               quad.annotation});
  }

 private:
  TermView own(const TermView& term, std::string& label) const {
    if (term.kind != TermKind::blank) return term;
    return TermView::blank(label.assign(prefix_).append(term.text));
  }

  std::string prefix_;
  QuadSink& sink_;
  std::string subject_;
  std::string object_;
  std::uint64_t count_ = 0;
};

// A graph is absent while its mapping runs.
struct MappedGraphs {
  std::map<std::vector<std::string>, Item> graphs;
};

Item mapped_graph(const MappingHost::Request& request, Context& context) {
  const auto& run = context.state<MappingHost>().run;
  if (!run) throw Error("", "this host cannot run mappings");
  std::vector<std::string> key = request.schemas;
  key.insert(key.end(), {request.location, request.base});
  auto& graphs = context.state<MappedGraphs>().graphs;
  const auto [entry, is_new] = graphs.try_emplace(std::move(key));
  if (!is_new && entry->second.is_absent()) throw Error("", "the mapping needs its own result");
  if (!is_new) return entry->second;
  const Ref<GraphValue> graph = make<GraphValue>(*context.services().rdf);
  OwnBlanks sink(context.fresh_label_prefix(), *graph);
  try {
    run(request, sink);
    settle_unmatched_names(sink.count(), context);
  } catch (const Error&) {
    graphs.erase(entry);
    throw;
  }
  return entry->second = graph->item();
}

// A script that has been given no base has its own file's address, which is no start for IRIs.
std::string mapping_base(const Call& call, std::optional<std::string_view> given) {
  const std::string& own = call.statics.rdf_base;
  if (given) return std::string(*given);
  return own.starts_with("file:") ? "" : own;
}

Item xsparql_map(const Call& call, std::string_view mapping, Trailing<std::string_view> base) {
  return mapped_graph({locate_argument(call, mapping, "FODC0005"), mapping_base(call, base)},
                      call.context);
}

Item xsparql_direct_map(const Call& call, Trailing<std::string_view> base,
                        const Trailing<Many<String>>& schemas) {
  MappingHost::Request request{.base = mapping_base(call, base)};
  for (const Item& schema : schemas.value_or(Sequence()))
    request.schemas.emplace_back(schema.text());
  return mapped_graph(request, call.context);
}

}  // namespace

void add_mapped_graphs(FunctionLibrary& library) {
  library.add<xsparql_map>({"xsparql:map",
                            "The graph that an R2RML, RML or YARRRML file makes, perhaps with a "
                            "base IRI."});
  library.add<xsparql_direct_map>({"xsparql:direct-map",
                                   "The Direct Mapping of the default database as a graph, perhaps "
                                   "with a base IRI and for chosen schemas."});
}

}  // namespace xsparql
