#include <catch2/catch.hpp>
#include <set>

#include "adapters/io/system_resources.hpp"
#include "adapters/store/file/format.hpp"
#include "adapters/store/section.hpp"
#include "runtime/model/error.hpp"
#include "statements.hpp"

namespace xsparql::testing {
namespace {

using Catch::Contains;
namespace format = store::format;

// Written by the first release of the format. It must never be written again.
constexpr const char* version_1_path = "tests/unit/store/version-1.xstore";

// All that any call can tell of a dataset.
Lines everything_in(const Dataset& dataset) {
  Lines facts = lines_of(dataset);
  std::vector<TermId> names{no_term};
  names.insert(names.end(), dataset.graph_names().begin(), dataset.graph_names().end());
  for (const TermId name : names) {
    const TripleIndex& graph = *dataset.graph(name);
    for (const auto& [s, p, o] : graph.match({}).triples) {
      std::string fact = dataset.find(dataset.term(o)) == o ? "found " : "lost ";
      for (const Triple& pattern : {Triple{s, p, o}, {0, p, 0}, {0, p, o}, {s, 0, o}}) {
        const Matches found = graph.match(pattern);
        for (std::size_t i = 0; i < found.triples.size(); ++i) {
          for (const TermId id : found.triples[i]) fact += dataset.term(id).text;
          if (found.annotations == nullptr) continue;
          fact += string_of(dataset.annotation(found.annotations[i]));
        }
      }
      facts.push_back(fact + std::to_string(graph.distinct(object_position, p)));
    }
  }
  return facts;
}

std::string small_file() {
  return store_bytes(*dataset_of({"a p 'é@fr . [1,2]", "a p _:b g . [3]", "a q '1^x:t h"}));
}

template <class T>
T& field_at(std::string& bytes, std::size_t offset) {
  return *reinterpret_cast<T*>(bytes.data() + offset);
}

std::span<format::SectionEntry> section_table(std::string& bytes) {
  return {&field_at<format::SectionEntry>(bytes, sizeof(format::Header)),
          field_at<format::Header>(bytes, 0).section_count};
}

format::SectionEntry& section_of_kind(std::string& bytes, std::uint32_t kind) {
  const auto table = section_table(bytes);
  return *std::find_if(table.begin(), table.end(), [&](auto entry) { return entry.kind == kind; });
}

// Makes the checksums of a small file right again, where the original has them.
std::string resealed(std::string bytes, std::string original) {
  const std::uint64_t seed = field_at<format::Header>(bytes, 0).content_hash;
  for (const format::SectionEntry& entry : section_table(original)) {
    field_at<std::uint64_t>(bytes, entry.offset + format::aligned(entry.size)) =
        store::hash_bytes(bytes.substr(entry.offset, entry.size), seed + entry.offset);
  }
  const std::size_t end = sizeof(format::Header) + section_table(original).size_bytes();
  field_at<std::uint64_t>(bytes, end) = store::hash_bytes(bytes.substr(0, end), 0);
  return bytes;
}

TEST_CASE("a file of version 1 opens whole") {
  io::SystemResources resources;
  Context context({});
  const auto input = resources.open(resources.locate(version_1_path, ""), "");
  REQUIRE(store::is_store_file(*input));
  const Ref<const Dataset> dataset = store::open_store_file(*input, context);

  Lines expected{"prefix ex x:", "x:ada x:name 'Ada@en-IE . (<x:census>,[2008,2012])",
                 "x:ada x:age '036^http://www.w3.org/2001/XMLSchema#integer . (true,[-inf,+inf])",
                 "x:ada x:knows _:s1_-b7 x:g . {(<x:a>,[1,3]), ({<x:a> | <x:b>},[2,3])}",
                 "_:s1_-b7 x:note 'é^x:type x:g . (true,[2009,+inf])"};
  for (int i = 0; i < 70; ++i) {
    expected.push_back(fmt::format("x:n{} x:in x:box{} x:h . (true,[-inf,+inf])", i, i % 3));
  }
  CHECK(lines_of(*dataset) == expected);
  CHECK(annotations::domain_name(*dataset->domain()) == "provenance*temporal");
  CHECK(dataset->graph(dataset->find(word_term("x:empty")))->match({}).triples.empty());
  CHECK(dataset->find(word_term("_:s1_-b7")) == 7);
  CHECK(dataset->graph(dataset->find(word_term("x:h")))->distinct(object_position, no_term) == 3);

  // Its hash table, orders and statistics say what those of a fresh copy do.
  const auto copy = store::make_builder();
  store::copy_dataset(*dataset, *copy);
  CHECK((everything_in(*dataset) == everything_in(*copy->finish())));
}

TEST_CASE("the same statements give the same bytes, whatever their blank nodes are called") {
  const std::string bytes = store_bytes(*dataset_of({"_:x p _:y . 0.5", "_:y p 'z@EN g"}));
  CHECK(bytes == store_bytes(*dataset_of({"_:one p _:two . 0.5", "_:two p 'z@EN g"})));
  CHECK(bytes == store_bytes(*open_bytes(bytes)));
}

TEST_CASE("a file of any other length is refused") {
  const std::string bytes = small_file();
  for (std::size_t size = 0; size < bytes.size(); size += 7) {
    REQUIRE_THROWS_WITH(open_bytes(bytes.substr(0, size)), Contains("truncated"));
  }
  CHECK_THROWS_WITH(open_bytes(bytes + "x"), Contains("too long"));
  CHECK_THROWS_WITH(open_bytes("<a> <b> <c> ."), Contains("not a store file"));
}

TEST_CASE("a damaged byte gives an error, or lies where no answer depends on it") {
  const std::string original = small_file();
  const Lines expected = everything_in(*open_bytes(original));
  std::size_t refused = 0;
  for (std::size_t at = 0; at < original.size(); ++at) {
    std::string bytes = original;
    bytes[at] = static_cast<char>(bytes[at] ^ (1 << (at % 8)));
    CAPTURE(at);
    Lines facts = expected;
    try {
      facts = everything_in(*open_bytes(bytes));
    } catch (const FatalError&) {
      ++refused;
    }
    REQUIRE(facts == expected);
  }
  // The rest is padding.
  CHECK(refused > original.size() * 9 / 10);
}

TEST_CASE("a changed file with right checksums is read or refused, and never crashes") {
  const std::string original = small_file();
  REQUIRE(resealed(original, original) == original);
  std::set<std::string> reasons;
  for (std::size_t at = 0; at < original.size(); ++at) {
    for (const int change : {0x01, 0xF8}) {
      std::string bytes = original;
      bytes[at] = static_cast<char>(bytes[at] ^ change);
      try {
        everything_in(*open_bytes(resealed(bytes, original)));
      } catch (const FatalError& error) {
        reasons.insert(error.message());
      }
    }
  }
  for (const std::string reason : {"an id is out of range", "an offset is out of range",
                                   "a term is not UTF-8", "a section lies outside it"}) {
    CHECK(reasons.contains("the store file is damaged: " + reason));
  }
}

TEST_CASE("a newer file is refused, unless what is new in it may be skipped") {
  const std::string original = small_file();
  std::string bytes = original;
  field_at<format::Header>(bytes, 0).format_version = 2;
  CHECK_THROWS_WITH(open_bytes(bytes), Contains("newer") && Contains("version 2"));

  const auto builder = store::make_builder();
  builder->prefix("ex", "x:");
  add_line("a p b", *builder);
  const std::string with_prefix = store_bytes(*builder->finish());
  bytes = with_prefix;
  section_of_kind(bytes, format::prefixes).kind = 77;
  CHECK(lines_of(*open_bytes(resealed(bytes, with_prefix))) == Lines{"a p b"});
  section_of_kind(bytes, 77).flags = format::required_flag;
  CHECK_THROWS_WITH(open_bytes(resealed(bytes, with_prefix)), Contains("newer"));
}

TEST_CASE("a query checks only the blocks that it reads") {
  Lines lines;
  for (int i = 0; i < 2000; ++i) lines.push_back(fmt::format("s{0} p o{0}", i));
  std::string bytes = store_bytes(*dataset_of(lines));
  const auto entry = section_of_kind(bytes, format::default_table + format::triples_in(0));
  bytes[entry.offset + entry.size - 1] = 1;
  const Ref<const Dataset> dataset = open_bytes(bytes);
  const auto about = [&](const char* subject) {
    return dataset->graph(no_term)->match({dataset->find(word_term(subject))}).triples.size();
  };
  CHECK(about("s5") == 1);
  CHECK(dataset->graph(no_term)->count({}) == 2000);
  CHECK(dataset->graph(no_term)->match_part({}, 0, 100).triples.size() == 100);
  CHECK_THROWS_WITH(about("s1999"), Contains("checksum"));
}

}  // namespace
}  // namespace xsparql::testing
