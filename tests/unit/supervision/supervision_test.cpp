#include <catch2/catch.hpp>
#include <cstdlib>
#include <future>

#include "api/engine/allowance.hpp"
#include "api/engine/jobs.hpp"
#include "api/engine/supervision.hpp"
#include "runtime/model/secrets.hpp"
#include "runtime/model/supervisor.hpp"
#include "runtime/sources/spill_file.hpp"
#include "tests/support/scratch_folder.hpp"

namespace xsparql::testing {
namespace {

using Catch::Contains;

class TemporaryFolderSetting {
 public:
  explicit TemporaryFolderSetting(const std::string& folder) {
    if (const char* before = std::getenv("TMPDIR")) before_ = before;
    setenv("TMPDIR", folder.c_str(), 1);
  }
  TemporaryFolderSetting(const TemporaryFolderSetting&) = delete;
  TemporaryFolderSetting& operator=(const TemporaryFolderSetting&) = delete;
  ~TemporaryFolderSetting() { setenv("TMPDIR", before_.c_str(), 1); }

 private:
  std::string before_ = "/tmp";
};

// Nothing watches this supervisor, so a tiny limit makes every sort spill and ends no run.
std::string result_within(std::uint64_t limit, const std::string& text, const Options& options) {
  const engine::Compilation compilation(Source::from_text(text), options);
  Supervisor supervisor(limit);
  supervisor.measure_memory();
  const Supervisor::Scope scope(&supervisor);
  engine::Session session(compilation.options(), compilation.home());
  std::string result;
  RunOptions run;
  run.write = [&](std::string_view bytes) { result += bytes; };
  engine::run_program(compilation, run, session);
  return result;
}

TEST_CASE("every long loop can be ended, and no `try` catches that") {
  // Each runs for hours after its call of trace().
  const auto [program, place] = GENERATE(table<std::string, std::string>({
      {"count(for $i in trace(1) to 9999999999999 where $i < 0 return $i)", "this loop"},
      {"local:spin(trace(0))", ""},
      {"let $a := 1 to 300000, $b := $a ! (-.) return trace($a[1]) and $a[. > 0] = $b", ""},
      {"count(data(local:nest(trace(60))))", "in this call"},
      {"count(array:flatten(local:nest(trace(60))))", "in this call"},
      {"map:find(local:nest(trace(60)), 1)", "in this call"},
      {"deep-equal(local:nest(trace(60)), local:nest(60))", "in this"},
      {"serialize(local:nest(trace(60)), map {'method': 'json'})", "in this call"},
      {"fold-left(1 to trace(40), 3, function($n, $i) { $n * $n }) > 0", "in this"},
  }));
  CAPTURE(program);
  std::atomic<bool> is_cancelled = false;
  Options options;
  options.log = [&](std::string_view) { is_cancelled = true; };
  RunOptions run;
  run.write = [](std::string_view) {};
  run.cancelled = &is_cancelled;
  const std::string text =
      "declare function local:spin($n) { local:spin($n + 1) };"
      "declare function local:nest($n) { fold-left(1 to $n, [], function($a, $i) { [$a, $a] }) };"
      "try { " +
      program + " } catch * { 'caught' }";
  CHECK_THROWS_WITH(Program(Source::from_text(text), options).run(run),
                    Contains("the run was cancelled") && Contains(place));
}

TEST_CASE("a timeout names the operator that was running") {
  const Program program(
      Source::from_text("1,\nfor $i in 1 to 9999999999999 where $i < 0 return $i"), {});
  RunOptions run;
  run.write = [](std::string_view) {};
  run.timeout = std::chrono::seconds(1);
  CHECK_THROWS_WITH(program.run(run),
                    Contains("longer than --timeout allows, in this loop") && Contains(":2:5:"));
}

TEST_CASE("compilation has the limits of a run") {
  const ScratchFolder folder;
  Options options;
  options.databases = {{"", folder.write("endless.sql",
                                         "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 "
                                         "FROM n) SELECT count(*) FROM n;")}};
  RunOptions limits;
  limits.timeout = std::chrono::milliseconds(1);
  const Source source = Source::from_text("for * from t return 1");
  CHECK_THROWS_WITH(Program(source, options, limits), Contains("longer than --timeout"));
  CHECK_THROWS_WITH(check(source, options, limits), Contains("longer than --timeout"));

  Supervisor supervisor(1U << 30U);
  const Supervisor::Scope scope(&supervisor);
  supervisor.interrupt("stopped");
  CHECK_THROWS_WITH(engine::Compilation(Source::from_text("1"), {}), Contains("stopped"));
}

TEST_CASE("a job that does not heed its limit is reported as stuck") {
  RunOptions limits;
  limits.timeout = std::chrono::milliseconds(1);
  std::promise<std::string> report;
  std::string reported;
  engine::supervise(
      limits, [&] { reported = report.get_future().get(); },
      [&](const Error& error) { report.set_value(error.message()); });
  CHECK_THAT(reported, Contains("longer than --timeout"));
}

TEST_CASE("a container's memory is the least limit of its control groups") {
  const ScratchFolder root;
  CHECK(engine::container_memory(root.path()) == std::numeric_limits<std::uint64_t>::max());

  root.write("proc/self/cgroup", "0::/a/b:c\n");
  root.write("sys/fs/cgroup/a/b:c/memory.max", "max\n");
  root.write("sys/fs/cgroup/a/memory.max", "3000\n");
  CHECK(engine::container_memory(root.path()) == 3000);
  root.write("proc/self/cgroup", "0::/\n");
  root.write("sys/fs/cgroup/memory.max", "4000\n");
  CHECK(engine::container_memory(root.path()) == 4000);

  // Version 1 gives the group's name on the host, but mounts the group itself.
  root.write("proc/self/cgroup", "5:cpu:/x\n4:hugetlb,memory:/docker/f00\n");
  root.write("sys/fs/cgroup/memory/memory.limit_in_bytes", "2000\n");
  CHECK(engine::container_memory(root.path()) == 2000);
}

TEST_CASE("a spill file has no name, and gives its records back") {
  const ScratchFolder folder;
  const TemporaryFolderSetting setting(folder.path());
  const std::vector<std::string> records{"",
                                         "a",
                                         std::string(127, 'b'),
                                         std::string(128, 'c'),
                                         std::string(1'000'000, 'd'),
                                         std::string(3, '\0'),
                                         ""};
  SpillFile file;
  for (const std::string& record : records) file.append_record(record);
  CHECK(folder.names().empty());
  SpillReader reader(file, {0, file.size()});
  file.append_record("later");
  std::vector<std::string> found;
  while (const auto record = reader.next()) found.emplace_back(*record);
  CHECK((found == records));
}

TEST_CASE("a sort on disk gives what a sort in memory gives") {
  const ScratchFolder folder;
  std::string csv = "Name,n\n";
  std::string turtle;
  for (int i = 0; i < 300; ++i) {
    csv += fmt::format("row {},{}\n", i, i % 7);
    turtle += fmt::format("<x:s{0}> <x:p> {1}, 'a{1}'@en, _:b{1} ; <x:n> {1} .\n", i, i * 7 % 23);
  }
  Options options;
  options.resolve = {{"x:rows.csv", folder.write("rows.csv", csv)}};
  options.data = {folder.write("data.ttl", turtle + "<x:t> <x:n> 'a' .")};
  const std::string program = GENERATE(
      as<std::string>(),
      // Stable, over several passes.
      "for $i in 1 to 12000 order by $i mod 101 descending, string($i mod 3) return $i",
      R"(for $i in 1 to 300 let $k := (1e0 div 0, 0e0 div 0, -$i, $i div 7)[$i mod 5]
         order by $k empty greatest return $i)",
      R"(for $i in 1 to 300 let $k := ('a', 'B', 'é', 'Z')[$i mod 4 + 1] || $i order by $k
         collation 'http://www.w3.org/2013/collation/UCA' return $k)",
      R"(for $i in 1 to 300
         let $v := (-$i, xs:byte(3), $i div 3, 1e300, 99999999999999999999999 + $i, true(), 'é' || $i,
             xs:date('2020-01-02+01:00'), xs:duration('P1Y2DT3.5S'), xs:hexBinary('00FF'),
             QName('u', 'p:a'), xs:anyURI('x:' || $i), [$i, (), (1, 2)], map {$i: [()], 'a': ()})
         let $f := function($x) { $x + $i }
         order by -$i return (serialize($v, map {'method': 'adaptive'}), $v[2] instance of xs:byte, $f(1)))",
      // Nodes keep their identity and their order, whether or not anything else holds them.
      R"(let $outer := <o><a/><b/></o>
         let $all := for $i in 1 to 200 let $e := <e n="{$i}"><c>x</c><c>y</c></e>
                     for $c in $e/c let $o := $outer/* order by $c, -$i
                     return ($c[.. is $e], $o[2][. is $outer/b])
         return (count($all), count($all/..), $all/../@n/string()))",
      R"(for $once in 1 let $long := (1 to 30000) ! ., $text := string-join($long)
         for $i in 1 to 200 order by -$i return ($long[$i], substring($text, $i, 1)))",
      "for $r in xsparql:csv-doc('x:rows.csv') order by $r?n return $r?name",
      // Only the last value shows that these terms sort by their text.
      "for $s $n where { $s <x:n> $n } let $k := $n order by $k, string($s) return string($n)",
      "select * { ?s ?p ?o } order by desc(?o) ?s ?p",
      "select * { ?s ?p ?o bind(strlang(str(?s), 'en') as ?t) } order by ?t ?p ?o limit 700");
  CAPTURE(program);
  if (program.starts_with("select")) options.language = "sparql";
  constexpr std::uint64_t tiny = 100'000;
  const std::string in_memory =
      result_within(std::numeric_limits<std::uint64_t>::max(), program, options);
  CHECK(in_memory.size() > 500);
  CHECK(result_within(tiny, program, options) == in_memory);

  const TemporaryFolderSetting nowhere(folder.path("missing"));
  CHECK_THROWS_WITH(result_within(tiny, program, options),
                    Contains("cannot make a temporary file"));
}

TEST_CASE("a sort on disk finds keys that have no order") {
  CHECK_THROWS_WITH(result_within(100'000, "for $k in (1 to 300, 'a') order by $k return $k", {}),
                    Contains("cannot sort xs:integer \"1\" together with xs:string"));
}

TEST_CASE("secrets are starred out of what is shown, and nothing else is") {
  const auto [text, shown] = GENERATE(table<std::string, std::string>({
      {R"(db "postgresql://me:p'é@d@db:5432/x"; 1)", R"(db "postgresql://me:*****@db:5432/x"; 1)"},
      {"<http://me:a/b@host/>", "<http://me:***@host/>"},
      {"doc('http://h/?a=1&api_key=k1&b=2')", "doc('http://h/?a=1&api_key=**&b=2')"},
      {"odbc:DSN=x;PWD=a b;UID=me", "odbc:DSN=x;PWD=***;UID=me"},
      {"odbc:DSN=x;Password={a;}}b};UID=me", "odbc:DSN=x;Password={*****};UID=me"},
      {"host=h password=ab user=me", "host=h password=** user=me"},
      {"dbPasswd=ab", "dbPasswd=**"},
      {R"(d2rq:password "ab" ; d2rq:username "me")", R"(d2rq:password "**" ; d2rq:username "me")"},
      {"  password: ab", "  password: **"},
      {"odbc:PWD=***: no driver", ""},
      {"http://host:80/a@b http://me@host/ http://[::1]:80/ a@b", ""},
      {R"($password=1, ?pwd=?x, @password="a", password=$p, ?s :password ?o)", ""},
  }));
  CHECK(without_secrets(text) == (shown.empty() ? text : shown));
}

}  // namespace
}  // namespace xsparql::testing
