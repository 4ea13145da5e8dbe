#include <catch2/catch.hpp>
#include <condition_variable>
#include <mutex>

#include "support.hpp"
#include "tests/support/database_servers.hpp"
#include "tests/support/http_server.hpp"
#include "tests/support/scratch_folder.hpp"

// How much a nested clause asks of a database or a server.
namespace xsparql::testing {
namespace {

// The result, and the line of the profile that counts requests.
std::pair<std::string, std::string> profiled(const std::string& program, const Options& options) {
  std::string requests;
  const auto find_requests = [&](std::string_view profile) {
    for (const std::string& line : split(std::string(profile), '\n')) {
      if (line.find(" request") != std::string::npos) requests = line;
    }
  };
  std::string output = output_of(program, options, {.profile = find_requests});
  return {output, requests};
}

}  // namespace

TEST_CASE("outer keys go to a large table one by one, in batches or not at all, by their number") {
  const std::string script =
      "CREATE TABLE big (id INTEGER PRIMARY KEY, twice INTEGER); INSERT INTO big WITH RECURSIVE "
      "n(i) AS "
      "(SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 100000) SELECT i, 2 * i FROM n; ANALYZE;";
  const ScratchFolder folder;
  PostgresqlServer server;
  for (const std::string& url : {folder.write("big.sql", script), server.create_database(script)}) {
    // Three statements of their own, and then batches of a thousand keys or one scan.
    for (const auto& [keys, requests] :
         {std::pair{3L, "3 requests]"}, {2500L, "6 requests]"}, {25000L, "4 requests]"}}) {
      CAPTURE(keys);
      const auto [sum, profile] =
          profiled("sum(for $i in reverse(1 to " + std::to_string(keys) +
                       ") return for twice from big where id = $i return $twice)",
                   {.databases = {{"", url}}});
      CHECK(sum == std::to_string(keys * (keys + 1)) + "\n");
      CHECK_THAT(profile, Catch::EndsWith(requests));
    }
  }
}

TEST_CASE("no kind of nested SQL clause sends a statement for each tuple") {
  const std::string script =
      "CREATE TABLE t (n INTEGER, half INTEGER, d DATE, x DOUBLE PRECISION); INSERT INTO t WITH "
      "RECURSIVE "
      "c(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM c WHERE i < 200) SELECT i, i / 2, CASE WHEN i "
      "< 4 THEN "
      "DATE('2020-01-01') ELSE DATE('2020-02-01') END, i FROM c;";
  const std::vector<std::array<std::string, 3>> cases{
      // One scan by groups, and one statement for what the aggregates are over no rows.
      {"count(*) as $c, sum(n) as $s from t where half = $i return $c + ($s, 0)[1]", "20298",
       "2 requests]"},
      {"n from t where n >= $i and n < {$i + 2} return 1", "399", "1 request]"},
      {"n from t where half = $i and n > {2 * $i} return 1", "99", "1 request]"},
      {"n from t where d < {xs:date('2019-12-31') + $i * xs:dayTimeDuration('P1D')} and n < 6 "
       "return 1",
       "4933", "1 request]"},
      // Three statements of their own, and then two unions.
      {"n from t where x = $i return $n", "20100", "5 requests]"},
      {"n from t where n = $i or half = $i return 1", "399", "5 requests]"},
      {"count(*) as $c from t where n > $i return $c", "19900", "5 requests]"}};
  const ScratchFolder folder;
  PostgresqlServer server;
  for (const std::string& url : {folder.write("t.sql", script), server.create_database(script)}) {
    for (const auto& [clause, sum, requests] : cases) {
      CAPTURE(url, clause);
      const auto [result, profile] = profiled("sum(for $i in 1 to 1000 return for " + clause + ")",
                                              {.databases = {{"", url}}});
      CHECK(result == sum + "\n");
      CHECK_THAT(profile, Catch::EndsWith(requests));
    }
  }
}

TEST_CASE("outer keys go to a service in batches of VALUES") {
  const ScratchFolder folder;
  std::string triples;
  for (int i = 1; i <= 1500; ++i)
    triples += text({"<x:", std::to_string(i), "> <x:twice> ", std::to_string(2 * i), " .\n"});
  const std::string remote = folder.write("remote.ttl", triples);
  const HttpServer server([&](const HttpRequest& request) {
    return HttpResponse{.body = output_of(request.parameter("query"),
                                          {.language = "sparql", .data = {remote}}, {.to = "srj"}),
                        .media_type = "application/sparql-results+json"};
  });
  const std::string address = "<" + server.url("/sparql") + ">";

  SECTION("from the loop around an endpoint clause") {
    CHECK(output_of("sum(for $i in 1 to 1200 let $s := 'x:' || $i for $n endpoint " + address +
                        " where { $s <x:twice> $n } return $n * $i)",
                    {}) == "1153440400\n");
    // This server refuses a form of more than 8 KB, which is some 250 of these keys.
    CHECK(server.requests().size() <= 20);
  }
  SECTION("from the pattern before a SERVICE") {
    CHECK(output_of("SELECT ?n { VALUES ?s { <x:7> <x:0> <x:3> } SERVICE " + address +
                        " { ?s <x:twice> ?n } }",
                    {.language = "sparql"}) == "?n\n14\n6\n");
    REQUIRE(server.requests().size() == 1);
    CHECK_THAT(server.requests().front().parameter("query"), Catch::Contains("(<x:7> 0)"));
  }
  SECTION("or as a union of queries, if each has an order and a limit of its own") {
    CHECK(
        output_of(
            "for $most in (5, 9, 1) for $n endpoint " + address +
                " where { ?s <x:twice> $n filter($n < $most) } order by desc($n) limit 2 return $n",
            {}) == "4 2 8 6\n");
    CHECK(server.requests().size() == 1);
  }
}

TEST_CASE("HTTP sources are fetched concurrently, and only those that the plain plan fetches") {
  // No request is answered until three have come.
  std::mutex mutex;
  std::condition_variable arrived;
  int count = 0;
  const HttpServer server([&](const HttpRequest& request) {
    std::unique_lock lock(mutex);
    ++count;
    arrived.notify_all();
    const bool has_company =
        arrived.wait_for(lock, std::chrono::seconds(20), [&] { return count >= 3; });
    return HttpResponse{.body =
                            has_company ? "<a>" + request.path.substr(1) + "</a>" : "<a>alone</a>"};
  });
  const std::string base = "'" + server.url();
  const std::string program =
      GENERATE(true, false)
          ? "for $i in 1 to 4 return if ($i = 2) then () else string(doc(" + base + "' || $i))"
          : text({"string(doc(", base, "1')), substring(unparsed-text(", base,
                  "3'), 4, 1), string(doc(", base, "4')), if (1 = 2) then doc(", base,
                  "2') else ()"});
  CHECK(output_of(program, {}) == "1 3 4\n");
  CHECK(server.requests().size() == 3);
}

}  // namespace xsparql::testing
