#include "adapters/store/assembly.hpp"

#include <absl/container/flat_hash_set.h>

#include "adapters/store/store.hpp"
#include "runtime/annotations/formula_domains.hpp"
#include "runtime/annotations/registry.hpp"
#include "runtime/sources/context.hpp"

namespace xsparql::store {
namespace {

bool may_hide_triples(const Dataset& dataset, const Credentials& credentials) {
  return credentials && dataset.domain() != nullptr &&
         annotations::contains(*dataset.domain(), annotations::access_domain());
}

bool serves_as_it_is(const Ingredient& ingredient, const Credentials& credentials) {
  if (ingredient.loaded == nullptr || ingredient.name) return false;
  const Dataset& dataset = *ingredient.loaded;
  const bool is_whole = !ingredient.only_graph ||
                        (*ingredient.only_graph == no_term && dataset.graph_names().empty());
  return is_whole && !may_hide_triples(dataset, credentials);
}

class Assembler final : private QuadSink {
 public:
  Assembler(const Credentials& credentials, Context& context)
      : credentials_(credentials), context_(context) {}

  void take(const Ingredient& ingredient) {
    target_ = ingredient.name ? TermView::iri(*ingredient.name) : TermView();
    if (ingredient.name) builder_->add_graph(target_);
    if (ingredient.constructed) {
      ingredient.constructed->replay(*this);
      return;
    }
    const Dataset& dataset = *ingredient.loaded;
    replay_prefixes(dataset, *builder_);
    take_graph(dataset, ingredient.only_graph.value_or(no_term), {});
    if (ingredient.only_graph) return;
    for (const TermId name : dataset.graph_names()) take_graph(dataset, name, dataset.term(name));
  }

  Ref<const Dataset> finish() { return builder_->finish(); }

 private:
  void take_graph(const Dataset& dataset, TermId graph, const TermView& name) {
    const Matches all = dataset.graph(graph)->match({});
    // Not otherwise, or the name of a graph whose triples are all hidden would show.
    if (all.triples.empty() && name.kind != TermKind::none) builder_->add_graph(name);
    for (std::size_t i = 0; i < all.triples.size(); ++i) {
      const Triple& triple = all.triples[i];
      add({dataset.term(triple[subject_position]), dataset.term(triple[predicate_position]),
           dataset.term(triple[object_position]), name,
           all.annotations == nullptr ? Item() : dataset.annotation(all.annotations[i])});
    }
  }

  void add(const Quad& quad) override {
    context_.check_interrupt();
    builder_->add({quad.subject, quad.predicate, quad.object,
                   quad.graph.kind == TermKind::none ? target_ : quad.graph,
                   credentials_ ? annotations::visible_part(quad.annotation, *credentials_)
                                : quad.annotation});
  }

  const Credentials& credentials_;
  Context& context_;
  std::unique_ptr<DatasetBuilder> builder_ = make_builder(context_.allowance().threads);
  TermView target_;
};

}  // namespace

void remove_repeats(Recipe& recipe) {
  if (recipe.size() < 2) return;
  absl::flat_hash_set<Ingredient> seen;
  std::erase_if(recipe, [&](const Ingredient& next) { return !seen.insert(next).second; });
}

Ref<const Dataset> assemble(const Recipe& recipe, const Credentials& credentials,
                            Context& context) {
  if (recipe.size() == 1 && serves_as_it_is(recipe.front(), credentials)) {
    return Ref(recipe.front().loaded);
  }
  Assembler assembler(credentials, context);
  for (const Ingredient& ingredient : recipe) assembler.take(ingredient);
  return assembler.finish();
}

}  // namespace xsparql::store
