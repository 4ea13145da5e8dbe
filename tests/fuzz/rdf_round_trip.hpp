#pragma once

#include "adapters/rdf/syntax.hpp"
#include "adapters/rdf/writer.hpp"
#include "runtime/sources/context.hpp"
#include "target.hpp"
#include "tests/support/graph_comparison.hpp"

namespace xsparql::fuzz {

inline void read_rdf(std::string_view bytes, rdf::Format format, QuadSink& sink) {
  Context context({});
  MemoryInput input(bytes, {.name = "input", .uri = "http://example.org/folder/input"});
  rdf::Syntax({.format = format}).read(input, sink, context);
}

// What is read in one format, and can be written in another, comes back from that the same.
inline void round_trip(std::string_view bytes, rdf::Format from, rdf::Format through) {
  testing::QuadCollector first;
  StringOutput output;
  const bool is_written = succeeds([&] {
    read_rdf(bytes, from, first);
    const auto writer = rdf::make_writer(through, {}, "", {}, output);
    first.replay(*writer);
    writer->finish();
  });
  if (!is_written) return;
  testing::QuadCollector second;
  read_rdf(output.take(), through, second);
  const std::string difference = testing::dataset_difference(first, second);
  require(difference.empty(), difference);
}

}  // namespace xsparql::fuzz
