#pragma once

#include <string>
#include <string_view>

#include "adapters/rdf/syntax.hpp"
#include "adapters/rdf/writer.hpp"
#include "runtime/sources/context.hpp"
#include "tests/support/graph_comparison.hpp"

namespace xsparql::testing {

// Reads and writes RDF in memory. The file is called `in.EXTENSION`, at http://b/d/in.
struct RdfFixture {
  QuadCollector read(std::string_view text, const std::string& extension,
                     rdf::SyntaxOptions options = {}) {
    MemoryInput input(text,
                      {.name = "in." + extension, .uri = "http://b/d/in", .extension = extension});
    QuadCollector quads;
    rdf::Syntax(std::move(options)).read(input, quads, context);
    return quads;
  }

  // With `:` declared as `x:`.
  QuadCollector data(std::string_view text, const std::string& extension = "ttl") {
    return read("@prefix : <x:> .\n" + std::string(text), extension);
  }

  static std::string write(const QuadCollector& quads, std::optional<rdf::Format> format,
                           const rdf::WriterOptions& options = {}, std::string_view base = {}) {
    StringOutput output;
    const auto writer = rdf::make_writer(format, {}, base, options, output);
    quads.replay(*writer);
    writer->finish();
    return output.take();
  }

  std::string warnings;
  Context context{{.log = [this](std::string_view line) { warnings += line; }}};
};

// "line:column: message (hint)" of the error that an action throws.
template <class Action>
std::string failure_of(Action action) {
  try {
    action();
  } catch (const Error& error) {
    const Place place = error.place().value_or(Place{});
    return fmt::format("{}:{}: {} ({})", place.line, place.column, error.message(),
                       error.hint_text());
  }
  return "no error";
}

inline std::string repeated(std::string_view text, std::size_t count) {
  std::string all;
  for (std::size_t i = 0; i < count; ++i) all += text;
  return all;
}

}  // namespace xsparql::testing
