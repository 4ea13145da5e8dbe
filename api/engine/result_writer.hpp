#pragma once

#include "adapters/rdf/quad_writer.hpp"
#include "api/engine/output_format.hpp"
#include "api/engine/session.hpp"
#include "runtime/execution/run.hpp"
#include "runtime/sources/output.hpp"

namespace xsparql::engine {

struct ResultSettings {
  const Options& options;
  const RunOptions& run;
  const Home& home;
  Serialization serialization;
};

// Writes a sequence as RDF if it starts with a graph, and else by a serialization method.
class ResultWriter final : public execution::ResultSink {
 public:
  ResultWriter(ResultSettings settings, Context& context, Output& output);
  ~ResultWriter() override;

  void write_dataset(const Dataset& dataset);

  QuadSink* quads() override;
  void item(const Item& item) override;
  void finish() override;

  void start_document() override { markup().start_document(); }
  void end_document() override { items().end_document(); }
  void start_element(Name name) override { markup().start_element(name); }
  void end_element() override { items().end_element(); }
  void namespace_binding(std::string_view prefix, std::string_view uri) override {
    items().namespace_binding(prefix, uri);
  }
  void attribute(Name name, std::string_view value) override { items().attribute(name, value); }
  void text(std::string_view text) override { items().text(text); }
  void comment(std::string_view text) override { markup().comment(text); }
  void processing_instruction(Name target, std::string_view text) override {
    markup().processing_instruction(target, text);
  }

 private:
  ItemSink& items() { return items_ ? *items_ : start_items(); }
  ItemSink& markup() {
    ItemSink& sink = items();
    if (takes_only_text_) format_.refuse_markup();
    return sink;
  }
  ItemSink& start_items();
  void start_graphs();

  ResultSettings settings_;
  OutputFormat format_;
  Context& context_;
  Output& output_;
  std::unique_ptr<ItemSink> items_;
  std::unique_ptr<rdf::QuadWriter> graphs_;
  bool takes_only_text_ = false;
  bool has_named_graphs_ = false;
  bool is_written_ = false;
};

}  // namespace xsparql::engine
