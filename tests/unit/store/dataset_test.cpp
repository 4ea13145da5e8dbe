#include <catch2/catch.hpp>
#include <map>
#include <random>
#include <set>
#include <thread>

#include "runtime/model/error.hpp"
#include "statements.hpp"

namespace xsparql::testing {
namespace {

// The triples of one graph, each with the greatest degree that was stated.
using NaiveGraph = std::map<std::array<std::string, 3>, unsigned>;

// A large default graph, and so many named ones, from large to tiny.
std::map<std::string, NaiveGraph> add_random(unsigned named, bool annotated, QuadSink& sink) {
  std::mt19937 random(named);
  const auto below = [&](unsigned limit) { return static_cast<unsigned>(random() % limit); };
  const auto node = [&](unsigned limit) { return "n" + std::to_string(below(below(limit) + 1)); };
  std::map<std::string, NaiveGraph> graphs;
  for (int i = 0; i < 1500; ++i) {
    const std::string graph = named == 0 || below(2) == 0 ? "" : node(named);
    const std::array triple{node(200), node(4), node(60)};
    const unsigned degree = below(9) + 1;
    graphs[graph][triple] = std::max(graphs[graph][triple], degree);
    add_line(fmt::format("{} {} {} {}{}", triple[0], triple[1], triple[2], graph,
                         annotated ? fmt::format(" . 0.{}", degree) : ""),
             sink);
  }
  return graphs;
}

void check_orders(const TripleIndex& index, const Triple& pattern) {
  const std::span all = index.match(pattern).triples;
  for (const Position first : {subject_position, object_position}) {
    const std::span found = index.match_by(first, pattern).value_or(Matches()).triples;
    std::vector<Triple> expected(all.begin(), all.end());
    std::sort(expected.begin(), expected.end(), [&](const Triple& a, const Triple& b) {
      return std::tie(a[first], a) < std::tie(b[first], b);
    });
    REQUIRE(std::equal(found.begin(), found.end(), expected.begin(), expected.end()));
  }
}

// An empty word matches anything.
void check_pattern(const Dataset& dataset, const TripleIndex& index, const NaiveGraph& naive,
                   const std::array<std::string, 3>& words) {
  NaiveGraph expected;
  std::array<std::set<std::string>, 3> terms;
  for (const auto& [triple, degree] : naive) {
    const auto fits = [](const auto& word, const auto& term) {
      return word.empty() || word == term;
    };
    if (!std::equal(words.begin(), words.end(), triple.begin(), fits)) continue;
    expected[triple] = dataset.domain() == nullptr ? 0 : degree;
    for (std::size_t i = 0; i < 3; ++i) terms[i].insert(triple[i]);
  }
  Triple pattern{};
  for (std::size_t i = 0; i < 3; ++i) pattern[i] = dataset.find(TermView::iri(words[i]));
  const Matches matches = index.match(pattern);
  NaiveGraph found;
  for (std::size_t row = 0; row < matches.triples.size(); ++row) {
    const auto word = [&](std::size_t i) {
      return term_word(dataset.term(matches.triples[row][i]));
    };
    found[{word(0), word(1), word(2)}] =
        matches.annotations == nullptr
            ? 0
            : string_of(dataset.annotation(matches.annotations[row])).back() - '0';
  }
  CAPTURE(words);
  REQUIRE(matches.triples.size() == expected.size());
  REQUIRE((found == expected));
  REQUIRE(index.count(pattern) == expected.size());
  const std::size_t half = expected.size() / 2;
  REQUIRE(index.match_part(pattern, half, half).triples.data() == matches.triples.data() + half);
  if (!words[1].empty()) check_orders(index, pattern);
  if (!words[0].empty() || !words[2].empty()) return;
  for (const Position position : {subject_position, predicate_position, object_position}) {
    REQUIRE(index.distinct(position, pattern[1]) == terms[position].size());
  }
}

TEST_CASE("every pattern and statistic agrees with a scan, in memory and in a file") {
  const unsigned named = GENERATE(0U, 1U, 12U);
  const bool annotated = GENERATE(false, true);
  CAPTURE(named, annotated);
  const auto builder = store::make_builder();
  const auto graphs = add_random(named, annotated, *builder);
  const Ref<const Dataset> built = builder->finish();
  for (const Ref<const Dataset>& dataset : {built, open_bytes(store_bytes(*built))}) {
    CHECK(dataset->graph_names().size() == graphs.size() - 1);
    for (const auto& [name, naive] : graphs) {
      const TripleIndex& index = *dataset->graph(dataset->find(TermView::iri(name)));
      const std::span all = index.match({}).triples;
      CHECK(std::is_sorted(all.begin(), all.end()));
      for (const auto& words : {naive.begin()->first, naive.rbegin()->first, {"n7", "n9", "n30"}}) {
        for (unsigned mask = 0; mask < 8; ++mask) {
          const auto word = [&](unsigned i) { return (mask >> i) % 2 == 0 ? "" : words.at(i); };
          check_pattern(*dataset, index, naive, {word(0), word(1), word(2)});
        }
      }
    }
  }
}

TEST_CASE("terms keep their spelling, and only the case of a tag does not count") {
  const std::string integer = "^http://www.w3.org/2001/XMLSchema#integer";
  const Lines lines{"a p 'a",           "a p 'a@en-GB",      "a p 'a@de", "a p 'a^x:type",
                    "a p '1" + integer, "a p '01" + integer, "a p '"};
  Lines repeated = lines;
  repeated.insert(repeated.end(), {"a p 'a@EN-gb", "a p 'a"});
  const Ref<const Dataset> built = dataset_of(repeated);
  for (const Ref<const Dataset>& dataset : {built, open_bytes(store_bytes(*built))}) {
    CHECK(lines_of(*dataset) == lines);
    CHECK(term_word(dataset->term(dataset->find(word_term("'a@En-Gb")))) == "'a@en-GB");
    CHECK(dataset->term(dataset->find(word_term("'01" + integer))).type == Type::integer);
    for (const char* missing : {"b", "_:a", "'a@fr", "'a^x:other", "'1"}) {
      CHECK(dataset->find(word_term(missing)) == no_term);
    }
    CHECK(dataset->graph(dataset->find(word_term("a"))) == nullptr);
  }
}

TEST_CASE("annotations merge, in the domain that all have in common") {
  CHECK(
      lines_of(*dataset_of({"a p b . [1,2]", "a p c", "a p b . [2,3]", "a p d . {}", "a p b g"})) ==
      Lines{"a p b . [1,3]", "a p c . [-inf,+inf]", "a p b g . [-inf,+inf]"});
  CHECK(lines_of(*dataset_of({"a p b", "a p c . 0.5", "a p d . [1,2]"})) ==
        Lines{"a p b . ([-inf,+inf],1.0)", "a p c . ([-inf,+inf],0.5)", "a p d . ([1,2],1.0)"});
  const Ref<const Dataset> plain = dataset_of({"a p b", "a p c . true"});
  CHECK(plain->domain() == nullptr);
  CHECK(plain->graph(no_term)->match({}).annotations == nullptr);
  CHECK_THROWS_WITH(dataset_of({"a p b . [1,2]", "a p b . [\"13:48\"]"}),
                    Catch::Contains("<a> <p> <b>") && Catch::Contains("cannot mix"));
}

TEST_CASE("a dataset and its graphs may be empty") {
  const auto builder = store::make_builder();
  builder->add_graph(TermView::iri("g"));
  for (const Ref<const Dataset>& built : {dataset_of({}), builder->finish()}) {
    const Ref<const Dataset> dataset = open_bytes(store_bytes(*built));
    CHECK(dataset->graph_names().size() == built->graph_names().size());
    const TripleIndex& graph = *dataset->graph(dataset->find(TermView::iri("g")));
    CHECK(graph.match({no_term, no_term, 1}).triples.empty());
    CHECK(graph.distinct(object_position, no_term) == 0);
  }
}

TEST_CASE("a dataset of many batches is the same whatever the number of threads") {
  const auto built_by = [](unsigned threads) {
    const auto builder = store::make_builder(threads);
    for (int i = 0; i < 30'000; ++i) {
      const std::array objects{"o", "_:", "'a@t", "'a^x:"};
      add_line(fmt::format("s{} p{} {}{} {}{}", i / 3, i % 2, objects.at(i % 4), i * 7919 % 5003,
                           i % 5 == 0 ? "g" : "", i % 1000 == 999 ? " . 0.5" : ""),
               *builder);
      if (i % 7000 == 0) builder->add_graph(TermView::iri(fmt::format("empty{}", i)));
    }
    return builder->finish();
  };
  const Ref<const Dataset> dataset = built_by(2);
  CHECK((store_bytes(*dataset) == store_bytes(*built_by(1))));
  const Lines lines = lines_of(*dataset);
  CHECK(lines.size() == 30'000);
  CHECK(std::count(lines.begin(), lines.end(), "s9999 p1 'a^x:4632 . 0.5") == 1);
  CHECK(dataset->graph_names().size() == 6);
  check_orders(*dataset->graph(no_term), {no_term, dataset->find(word_term("p1")), no_term});
}

TEST_CASE("threads may be the first to need an order at the same time") {
  Lines lines;
  for (int i = 0; i < 5000; ++i) lines.push_back(fmt::format("s{} p o{}", i, i % 5));
  const Ref<const Dataset> dataset = dataset_of(lines);
  const Triple pattern{no_term, dataset->find(word_term("p")), dataset->find(word_term("o3"))};
  std::array<std::size_t, 4> counts{};
  std::vector<std::thread> threads;
  for (std::size_t& count : counts) {
    threads.emplace_back([&] { count = dataset->graph(no_term)->match(pattern).triples.size(); });
  }
  for (std::thread& thread : threads) thread.join();
  CHECK(counts == std::array<std::size_t, 4>{1000, 1000, 1000, 1000});
}

}  // namespace
}  // namespace xsparql::testing
