#include <algorithm>
#include <array>
#include <catch2/catch.hpp>
#include <filesystem>
#include <fstream>
#include <set>

#include "support.hpp"

// Graphs large enough for directories, lanes and remembered verdicts, against plain loops.
namespace xsparql::testing {
namespace {

using Edges = std::set<std::pair<std::size_t, std::size_t>>;
using Rows = std::vector<std::string>;

struct LargeGraph {
  static constexpr std::size_t nodes = 20'000;

  LargeGraph() {
    Dice dice(1);
    std::ofstream file(path);
    for (const auto& [name, edges] : {std::pair("p", &p), std::pair("q", &q)}) {
      while (edges->size() < 2 * nodes) {
        const std::size_t from = dice.below(nodes);
        const std::size_t to = (from + nodes - 5 + dice.below(11)) % nodes;
        edges->emplace(from, to);
        file << "<x:" << from << "> <x:" << name << "> <x:" << to << "> .\n";
      }
    }
  }
  LargeGraph(const LargeGraph&) = delete;
  LargeGraph& operator=(const LargeGraph&) = delete;
  ~LargeGraph() { std::filesystem::remove(path); }

  std::string answer(const std::string& query, unsigned threads) const {
    RunOptions run;
    run.threads = threads;
    Options options;
    options.data = {path};
    return output_of(query, options, run);
  }

  std::string path = std::filesystem::temp_directory_path() /
                     ("xsparql-graph-" + std::to_string(std::random_device()()) + ".nt");
  Edges p;
  Edges q;
};

std::vector<std::size_t> targets_of(const Edges& edges, std::size_t from) {
  std::vector<std::size_t> targets;
  for (auto edge = edges.lower_bound({from, 0}); edge != edges.end() && edge->first == from;
       ++edge) {
    targets.push_back(edge->second);
  }
  return targets;
}

std::string row_of(std::size_t a, std::size_t b) {
  return text({"<x:", std::to_string(a), ">\t<x:", std::to_string(b), ">"});
}

TEST_CASE_METHOD(LargeGraph,
                 "long joins give the rows of plain loops, in one order on any threads") {
  Edges into_q;
  for (const auto& [from, to] : q) into_q.emplace(to, from);
  std::array<Rows, 6> expected;
  for (const auto& [a, b] : p) {
    for (const std::size_t c : targets_of(q, b)) expected[0].push_back(row_of(a, c));
    for (const std::size_t c : targets_of(into_q, b)) expected[1].push_back(row_of(a, c));
    if (q.contains({b, a})) expected[2].push_back(row_of(a, b));
    if (q.contains({b, b})) expected[3].push_back(row_of(a, b));
    if (targets_of(into_q, b).empty()) expected[4].push_back(row_of(a, b));
    if (b % 10 == 7) expected[5].push_back(row_of(a, b));
  }
  const std::array patterns{"?a <x:p> ?b . ?b <x:q> ?c",
                            "?a <x:p> ?b . ?c <x:q> ?b",
                            "?a <x:p> ?c . ?c <x:q> ?a",
                            "?a <x:p> ?c . ?c <x:q> ?c",
                            "?a <x:p> ?c FILTER NOT EXISTS { ?b <x:q> ?c }",
                            "?a <x:p> ?c FILTER STRENDS(STR(?c), '7')"};
  for (std::size_t i = 0; i < patterns.size(); ++i) {
    const std::string query = text({"SELECT ?a ?c { ", patterns.at(i), " }"});
    CAPTURE(query);
    const std::string output = answer(query, 3);
    CHECK((output == answer(query, 1)));
    Rows rows = split(output, '\n');
    rows.erase(rows.begin());
    std::sort(rows.begin(), rows.end());
    std::sort(expected.at(i).begin(), expected.at(i).end());
    CHECK((rows == expected.at(i)));
  }

  const std::string some = text({"SELECT * { ", patterns[0], " } OFFSET 30000 LIMIT 5"});
  CHECK(split(answer(some, 3), '\n').size() == 6);
  CHECK(answer(some, 3) == answer(some, 1));
}

TEST_CASE_METHOD(LargeGraph, "a sort with a limit gives the first rows of one without") {
  for (const char* keys : {"DESC(?n) ?a", "?n"}) {
    const std::string query =
        text({"SELECT ?a (COUNT(*) AS ?n) { ?a ?p ?b } GROUP BY ?a ORDER BY ", keys});
    Rows all = split(answer(query, 1), '\n');
    all.resize(1 + 150);
    CHECK(split(answer(query + " LIMIT 150", 1), '\n') == all);
  }
}

TEST_CASE_METHOD(LargeGraph, "the first bad line of a long file is reported on any threads") {
  std::ofstream(path, std::ios::app) << "<x:a> <x:b> first .\n<x:a> <x:b> second .\n";
  const auto failure = [&](unsigned threads) -> std::string {
    try {
      return answer("ASK { ?s ?p ?o }", threads);
    } catch (const std::exception& error) {
      return error.what();
    }
  };
  CHECK_THAT(failure(2), Catch::Contains("first"));
  CHECK(failure(2) == failure(1));
}

}  // namespace
}  // namespace xsparql::testing
