#include <algorithm>
#include <catch2/catch.hpp>
#include <functional>

#include "support.hpp"
#include "tests/support/scratch_folder.hpp"

// An annotated graph stands for many plain ones: one for each instant, or for each set of trusted
// sources. Reasoning over it once must give what reasoning over each of those gives.
namespace xsparql::testing {
namespace {

// Whether an annotation, as text, holds in one of those worlds. It shares no code with the engine.
using World = std::function<bool(const std::string&)>;

World instant(double time) {
  return [time](const std::string& annotation) {
    for (const std::string& interval : split(annotation, '[')) {
      const std::vector<std::string> ends = split(interval, ',');
      if (interval.find(']') != std::string::npos && std::stod(ends[0]) <= time &&
          time <= std::stod(ends[1]))
        return true;
    }
    return false;
  };
}

World trusting(unsigned sources) {
  return [sources](const std::string& annotation) {
    const std::vector<std::string> proofs = split(annotation, '|');
    return std::any_of(proofs.begin(), proofs.end(), [&](const std::string& proof) {
      for (unsigned source = 0; source < 3; ++source) {
        if ((sources & (1U << source)) == 0 &&
            proof.find("<s:" + std::to_string(source)) != std::string::npos)
          return false;
      }
      return true;
    });
  };
}

std::string random_triple(Dice& dice) {
  const auto named = [&](const std::string& kind) { return "<x:" + kind + dice.number(4) + "> "; };
  switch (dice.below(8)) {
    case 0: return text({named("p"), "rdfs:subPropertyOf ", named("p")});
    case 1:
    case 2: return text({named("C"), "rdfs:subClassOf ", named("C")});
    case 3: return text({named("p"), dice.pick({"rdfs:domain ", "rdfs:range "}), named("C")});
    case 4: return text({named("i"), "a ", named("C")});
    default: return text({named("i"), named("p"), dice.one_in(5) ? "\"text\" " : named("i")});
  }
}

struct AnnotatedTriple {
  std::string triple;
  std::string annotation;
};

std::vector<std::string> answers(const std::string& query, const std::string& turtle,
                                 const std::string& name) {
  const ScratchFolder folder;
  const std::string file =
      folder.write(name, "@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n" + turtle);
  std::vector<std::string> rows =
      split(output_of(query, {.language = "sparql", .data = {file}, .entail = "rdfs"}), '\n');
  rows.erase(rows.begin());
  std::sort(rows.begin(), rows.end());
  return rows;
}

void check_worlds(const std::vector<AnnotatedTriple>& graph, const std::vector<World>& worlds) {
  std::string annotated;
  for (const auto& [triple, annotation] : graph)
    annotated += text({triple, ". ", annotation, "\n"});
  CAPTURE(annotated);
  for (const std::vector<std::string>& triples : {std::vector<std::string>{"?a ?b ?c"},
                                                  {"?a <x:p0> ?b", "?b a ?c"},
                                                  {"?a ?b ?c", "?c ?b ?a", "?a a <x:C1>"}}) {
    std::string plain_pattern;
    std::string annotated_pattern;
    for (const std::string& triple : triples) {
      plain_pattern += triple + " . ";
      annotated_pattern += triple + " . ?l\n";
    }
    const auto rows = answers("SELECT ?a ?b ?c (STR(?l) AS ?m) {" + annotated_pattern + "}",
                              annotated, "graph.attl");
    for (const World& holds : worlds) {
      std::string cut;
      for (const auto& [triple, annotation] : graph) cut += holds(annotation) ? triple + ".\n" : "";
      std::vector<std::string> cut_rows;
      for (const std::string& row : rows) {
        if (holds(row.substr(row.rfind('\t')))) cut_rows.push_back(row.substr(0, row.rfind('\t')));
      }
      CAPTURE(cut, plain_pattern);
      CHECK(cut_rows == answers("SELECT ?a ?b ?c {" + plain_pattern + "}", cut, "graph.ttl"));
    }
  }
}

constexpr std::size_t graph_size = 24;

}  // namespace

TEST_CASE(
    "a temporal graph's closure and answers, cut at an instant, are those of the graph cut there") {
  Dice dice(GENERATE(range(1U, 13U)));
  std::vector<AnnotatedTriple> graph;
  while (graph.size() < graph_size) {
    const std::size_t start = dice.below(5);
    graph.push_back({random_triple(dice),
                     text({"[", dice.one_in(6) ? "-inf" : std::to_string(start), ",",
                           dice.one_in(6) ? "+inf" : std::to_string(start + dice.below(4)), "]"})});
  }
  std::vector<World> worlds;
  for (int half = -1; half < 16; ++half) worlds.push_back(instant(half / 2.0));
  check_worlds(graph, worlds);
}

TEST_CASE("with provenance, they are those of the trusted sources") {
  Dice dice(GENERATE(range(1U, 13U)));
  std::vector<AnnotatedTriple> graph;
  while (graph.size() < graph_size)
    graph.push_back({random_triple(dice), "<s:" + dice.number(3) + ">"});
  std::vector<World> worlds;
  for (unsigned sources = 0; sources < 8; ++sources) worlds.push_back(trusting(sources));
  check_worlds(graph, worlds);
}

}  // namespace xsparql::testing
