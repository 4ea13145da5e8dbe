#include "api/engine/value_delivery.hpp"

#include "adapters/store/store.hpp"
#include "api/engine/settings.hpp"
#include "api/engine/values.hpp"
#include "runtime/functions/mappings/unmatched_names.hpp"
#include "runtime/model/array.hpp"
#include "runtime/model/tree_builder.hpp"
#include "runtime/sources/graph_value.hpp"

namespace xsparql::engine {
namespace {

template <class Function>
void demand(const Function& function, std::string_view result, std::string_view member) {
  if (function) return;
  throw FatalError(Error("", "the result has {}, but RunOptions::{} is not set", result, member));
}

class StatementDelivery final : public QuadSink {
 public:
  StatementDelivery(const RunOptions& options, Context& context)
      : options_(options), context_(context) {}

  std::uint64_t count() const { return count_; }

  void add(const Quad& quad) override {
    context_.check_interrupt();
    ++count_;
    const Item& annotation = quad.annotation;
    if (!annotation.is_absent() && annotations::is_bottom(annotation)) return;
    const bool always_holds = annotation.is_absent() || annotations::is_top(annotation);
    demand(options_.each_statement, "RDF", "each_statement");
    options_.each_statement({to_value(quad.subject), to_value(quad.predicate),
                             to_value(quad.object), to_value(quad.graph),
                             always_holds ? Value() : to_value(annotation, context_)});
  }

 private:
  const RunOptions& options_;
  Context& context_;
  std::uint64_t count_ = 0;
};

// Nodes come as events, and are given out as each is complete.
class ItemDelivery final : public execution::ResultSink {
 public:
  ItemDelivery(const RunOptions& options, const Home& home, Context& context)
      : options_(options), context_(context), statements_(options, context) {
    if (!options.keep_duplicates && !home.is_distinct) merged_ = store::make_builder();
  }

  QuadSink* quads() override {
    demand(options_.each_statement, "RDF", "each_statement");
    return merged_ ? static_cast<QuadSink*>(merged_.get()) : &statements_;
  }
  void item(const Item& item) override {
    if (item.type() == Type::dataset) return item.object<Dataset>().replay(statements_);
    if (item.type() == Type::graph) return item.object<GraphValue>().replay(*quads());
    demand(options_.each_item, "items", "each_item");
    options_.each_item(to_value(item, context_));
  }
  void finish() override {
    if (merged_) merged_->finish()->replay(statements_);
    settle_unmatched_names(statements_.count(), context_);
  }

  void start_document() override { tree_.start_document(); }
  void start_element(Name name) override { tree_.start_element(name); }
  void end_document() override {
    tree_.end_document();
    deliver_if_complete();
  }
  void end_element() override {
    tree_.end_element();
    deliver_if_complete();
  }
  void namespace_binding(std::string_view prefix, std::string_view uri) override {
    tree_.namespace_binding(prefix, uri);
    deliver_if_complete();
  }
  void attribute(Name name, std::string_view value) override {
    tree_.attribute(name, value);
    deliver_if_complete();
  }
  void text(std::string_view text) override {
    tree_.text(text);
    deliver_if_complete();
  }
  void comment(std::string_view text) override {
    tree_.comment(text);
    deliver_if_complete();
  }
  void processing_instruction(Name target, std::string_view text) override {
    tree_.processing_instruction(target, text);
    deliver_if_complete();
  }

 private:
  void deliver_if_complete() {
    if (tree_.is_complete()) item(tree_.finish());
  }

  const RunOptions& options_;
  Context& context_;
  StatementDelivery statements_;
  std::unique_ptr<DatasetBuilder> merged_;
  TreeBuilder tree_;
};

void deliver_solutions(const RunOptions& options, execution::Run& run) {
  demand(options.each_solution, "solutions", "each_solution");
  std::vector<Value> row;
  run.for_each([&](const Item& solution) {
    row.clear();
    for (const Sequence& value : solution.object<Array>().members())
      row.push_back(value.empty() ? Value() : to_value(view_of(to_term(value.first()))));
    options.each_solution(row);
  });
}

}  // namespace

bool wants_values(const RunOptions& options) {
  if (!options.each_item && !options.each_solution && !options.each_statement) return false;
  if (options.write || !options.output.empty() || !options.to.empty() || options.in_place)
    throw UsageError(Error("", "a result is either given as values or written, not both"));
  return true;
}

void deliver_result(const Compilation& compilation, const RunOptions& options,
                    execution::Run& run) {
  if (compilation.program().result == ir::ResultKind::solutions)
    return deliver_solutions(options, run);
  ItemDelivery delivery(options, compilation.home(), run.context());
  run.write(delivery);
  delivery.finish();
}

void deliver_dataset(const Dataset& dataset, const RunOptions& options, Context& context) {
  StatementDelivery statements(options, context);
  dataset.replay(statements);
}

}  // namespace xsparql::engine
