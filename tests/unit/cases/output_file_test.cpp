#include <catch2/catch.hpp>

#include "fixtures.hpp"

// What the extension of -o means for a result that is neither RDF nor solutions.
namespace xsparql::testing {
namespace {

TEST_CASE("strings go to a file of a text format as they are") {
  const std::string name = GENERATE("r.csv", "r.tsv", "r.ttl", "r.nt");
  CAPTURE(name);
  const ScratchFolder folder;
  CHECK(run_xsparql({"-e", "'<a> &amp; b', text { ',c' }", "-o", name}, folder.path()).status == 0);
  CHECK(folder.read(name) == "<a> & b,c");
}

TEST_CASE("elements are refused for a file of a text format") {
  const std::string name = GENERATE("r.csv", "r.tsv", "r.ttl");
  const std::string program = GENERATE("<a b='1'/>", "'a', parse-xml('<a/>')/a", "[<a/>]");
  CAPTURE(name, program);
  const ScratchFolder folder;
  const Outcome outcome = run_xsparql({"-e", program, "-o", name}, folder.path());
  CHECK(outcome.status == 1);
  CHECK_THAT(outcome.errors, Catch::Contains("the result is XML") && Catch::Contains("--to"));
  CHECK(folder.names().empty());
}

TEST_CASE("elements go to a file of an XML format, or to any file if a method is named") {
  const ScratchFolder folder;
  run_xsparql({"-e", "<a/>", "-o", "r.rdf"}, folder.path());
  run_xsparql({"-e", "<a/>", "-o", "r.csv", "--to", "xml"}, folder.path());
  run_xsparql({"-e", "declare option output:method 'xml'; <a/>", "-o", "r.ttl"}, folder.path());
  for (const char* name : {"r.rdf", "r.csv", "r.ttl"}) CHECK(folder.read(name) == "<a/>\n");
}

TEST_CASE("an archive is refused as the output") {
  const ScratchFolder folder;
  const Outcome outcome = run_xsparql({"-e", "<kml/>", "-o", "m.kmz"}, folder.path());
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.errors, Catch::Contains("write a .kml file"));
  CHECK(folder.names().empty());
}

}  // namespace
}  // namespace xsparql::testing
