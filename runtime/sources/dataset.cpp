#include "runtime/sources/dataset.hpp"

namespace xsparql {

void Dataset::replay(QuadSink& sink) const {
  const auto replay_graph = [&](TermId name) {
    Quad quad{.graph = name == no_term ? TermView() : term(name)};
    const Matches all = graph(name)->match({});
    for (std::size_t i = 0; i < all.triples.size(); ++i) {
      quad.subject = term(all.triples[i][subject_position]);
      quad.predicate = term(all.triples[i][predicate_position]);
      quad.object = term(all.triples[i][object_position]);
      if (all.annotations != nullptr) quad.annotation = annotation(all.annotations[i]);
      sink.add(quad);
    }
  };
  replay_graph(no_term);
  for (const TermId name : graph_names()) replay_graph(name);
}

}  // namespace xsparql
