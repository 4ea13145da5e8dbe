#include <fmt/core.h>

#include <atomic>
#include <catch2/catch.hpp>

#include "fixtures.hpp"
#include "runtime/model/utf8.hpp"
#include "tests/support/scratch_folder.hpp"

// Files whose bytes or size a case file cannot hold.
namespace xsparql::testing {
namespace {

using Catch::Contains;

// A file, and a command in which `@` is its name. The folder also has `rules.yml` and `one.nt`.
struct Reading {
  std::string extension;
  std::string text;
  std::vector<std::string> arguments;
  std::string expected;  // Part of the output, or of the message.
};

std::string replaced(std::string text, std::string_view from, std::string_view to) {
  for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size())
    text.replace(at, from.size(), to);
  return text;
}

// With each `#` as the number of the copy.
std::string copies(const std::string& text, int count) {
  std::string all;
  for (int index = 0; index < count; ++index) all += replaced(text, "#", std::to_string(index));
  return all;
}

Outcome run_reading(const Reading& reading, const std::string& name = "in") {
  const ScratchFolder folder;
  const std::string file = name + "." + reading.extension;
  folder.write(file, reading.text);
  folder.write("one.nt", "<urn:1> <urn:q> <urn:2> .\n");
  folder.write("one.csv", "id\n1\n");
  folder.write(
      "rules.yml",
      "mappings: {m: {sources: [[$(_file), $(_each)]], s: urn:$(id), po: [[urn:p, $(name)]]}}");
  std::vector<std::string> arguments;
  for (const std::string& argument : reading.arguments)
    arguments.push_back(replaced(argument, "@", file));
  return run_xsparql(arguments, folder.path());
}

// Each letter that is not ASCII is in Latin-1, and so has its own number in Windows-1252.
std::string in_units(const std::string& text, std::string_view layout) {
  std::string bytes;
  for (const char32_t c : utf8::decode(text)) {
    for (const char half : layout) bytes += static_cast<char>(half == 'L' ? c & 0xFFU : c >> 8U);
  }
  return bytes;
}

const std::vector<std::string> convert_it{"convert", "@", "--to", "nquads"};
const std::vector<std::string> print_it{"-e", ".", "--context", "@"};
std::vector<std::string> map_it(const std::string& iterator) {
  return {"map", "rules.yml", "file=@", "each=" + iterator};
}

std::vector<Reading> readings_of_every_kind() {
  const std::string triple = R"(<urn:1> <urn:p> "Zoë")";
  const std::string csv = "id,name\n1,Zoë\n";
  const std::string json = "[\n{\"id\": 1, \"name\": \"Zoë\"}\n]\n";
  const std::string xml = "<r>\n<id>1</id><name>Zoë</name>\n</r>\n";
  return {
      {"xsparql", "# note\n'Zoë' || string-length('a\nb')\n", {"@"}, "Zoë3"},
      {"xq", "(: note :)\n'Zoë' || string-length('a\nb')\n", {"@"}, "Zoë3"},
      {"rq", "# note\nselect (concat('Zoë', str(strlen('''a\nb'''))) as ?x) {}\n", {"@"}, "Zoë3"},
      {"ru", "# note\ninsert data { " + triple + " }\n", {"@", "--to", "nquads"}, triple},
      {"xqm",
       "module namespace m = 'm';\ndeclare variable $m:v := 'Zoë';\n",
       {"-e", "import module namespace m = 'm' at '@'; $m:v"},
       "Zoë"},
      {"rq",
       "# note\nconstruct { ?s <urn:p> 'Zoë' } where { ?s <urn:q> ?o }\n",
       {"convert", "one.nt", "--rules", "@", "--to", "nquads"},
       triple},
      {"xml", xml, print_it, "<name>Zoë</name>"},
      {"xml", xml, map_it("/r"), triple},
      {"csv", csv, {"-e", "xsparql:csv-doc('@')?name || '.'"}, "Zoë."},
      {"csv", csv, map_it(""), triple},
      {"json", json, {"-e", "json-doc('@')?1?name"}, "Zoë"},
      {"json", json, {"-e", "xsparql:json-doc('@')//name"}, "<name>Zoë</name>"},
      {"json", json, map_it("$[*]"), triple},
      {"jsonl", "{\"id\": 0, \"name\": 0}\n{\"id\": 1, \"name\": \"Zoë\"}\n", map_it("$"), triple},
      {"nt", "# note\n" + triple + " .\n", convert_it, triple},
      {"nq", "# note\n" + triple + " <urn:g> .\n", convert_it, triple + " <urn:g>"},
      {"ttl", "# note\n@prefix : <urn:> .\n:1 :p 'Zoë' .\n", convert_it, triple},
      {"trig", "# note\n<urn:g> {\n" + triple + "\n}\n", convert_it, triple + " <urn:g>"},
      {"attl",
       "<urn:0> <urn:p> 0 . [3]\n" + triple + " . [1,2]\n",
       {"convert", "@"},
       "\"Zoë\" . [1,2]"},
      {"rdf",
       "<r:Description xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns='urn:'\n"
       " r:about='urn:1'><p>Zoë</p></r:Description>\n",
       convert_it, triple},
      {"ttl",
       "# note\n@prefix : <http://w3id.org/rml/> .\n"
       "[] :logicalSource [ :source [ :path 'one.csv' ] ]; :subjectMap [ :template 'urn:{id}' ];\n"
       "  :predicateObjectMap [ :predicate <urn:p>; :object '''Zoë\n''' ] .\n",
       {"map", "@"},
       R"(<urn:1> <urn:p> "Zoë\n")"},
      {"yml",
       "# note\nmappings:\n  m:\n    sources: [one.csv~csv]\n    s: urn:$(id)\n    po: [[urn:p, "
       "Zoë]]\n",
       {"map", "@"},
       triple},
      {"sql",
       "-- note\ncreate table t (v);\ninsert into t values ('Zoë' || length('a\nb'));\n",
       {"--db", "@", "-e", "for v from t return $v"},
       "Zoë3"},
      {"properties", "# note\ndbDriver=Zoë\n", {"--dbConfig", "@", "-e", "1"}, "\"Zoë\""},
  };
}

}  // namespace

TEST_CASE("every reader takes a file however it was saved") {
  for (const Reading& clean : readings_of_every_kind()) {
    const std::string& text = clean.text;
    const std::vector<std::pair<std::string, std::string>> savings{
        {"with spaces é", text},
        {"mark", "\uFEFF" + text},
        {"utf-16le", in_units("\uFEFF" + replaced(text, "\n", "\r\n"), "LH")},
        {"utf-16be", in_units("\uFEFF" + text, "HL")},
        {"windows-1252", in_units(text, "L")},
        {"crlf", replaced(text, "\n", "\r\n")},
        {"cr", replaced(text, "\n", "\r")},
        {"no-final-newline", text.substr(0, text.size() - 1)},
    };
    for (const auto& [name, bytes] : savings) {
      CAPTURE(text, name);
      const Outcome outcome = run_reading({clean.extension, bytes, clean.arguments}, name);
      CAPTURE(outcome.errors);
      // Settings show only in a message.
      CHECK_THAT(clean.extension == "properties" ? outcome.errors : outcome.output,
                 Contains(clean.expected));
    }
  }
}

TEST_CASE("a guess at the encoding of a program, a mapping or settings is told too") {
  const std::vector<std::string> extensions{"xsparql", "xq",  "rq",  "ru",
                                            "xqm",     "ttl", "yml", "properties"};
  for (const Reading& clean : readings_of_every_kind()) {
    if (std::find(extensions.begin(), extensions.end(), clean.extension) == extensions.end())
      continue;
    CAPTURE(clean.text);
    CHECK_THAT(run_reading({clean.extension, in_units(clean.text, "L"), clean.arguments}).errors,
               Contains("is taken for Windows-1252"));
  }
}

TEST_CASE("a guess at the encoding of a called mapping or its functions is told once") {
  const std::string mapping =
      "mappings: {m: {sources: one.csv, s: urn:$(id), po: [[urn:p, Zo\xEB]]}}";
  const std::string functions = "module namespace m = 'm'; declare variable $m:v := 'Zo\xEB';";
  const auto reading = GENERATE_COPY(values<Reading>({
      {"yml", mapping, {"-e", "xsparql:map('@'), xsparql:map('@')"}},
      {"xqm",
       functions,
       {"--lang", "mapping", "-e", "mappings: {m: {sources: one.csv}}", "--functions", "@"}},
  }));
  const std::string errors = run_reading(reading).errors;
  const std::string warning = "is taken for Windows-1252";
  CHECK_THAT(errors, Contains(warning));
  CHECK(errors.find(warning) == errors.rfind(warning));
}

TEST_CASE(
    "text that is declared ISO-8859-1 is read as that, with a warning if it seems not to be") {
  const auto read = [](const std::string& bytes) {
    return run_reading(
        {"xml", "<?xml version='1.0' encoding='ISO-8859-1'?>\n<a>" + bytes + "</a>", print_it});
  };
  const Outcome wrong = read("Zoë");
  CHECK_THAT(wrong.output, Contains("ZoÃ«"));
  CHECK_THAT(wrong.errors, Contains("in.xml:2:6: warning") && Contains("looks like UTF-8"));
  CHECK_THAT(read("\xE9 \x80").errors,
             Contains("in.xml:2:6: warning") && Contains("looks like windows-1252"));
  CHECK(read("Zo\xEB").errors.empty());
}

TEST_CASE("a file's name is no URI") {
  const std::string triple = "<urn:1> <urn:p> <urn:2> .";
  const Reading mapping{"yml",
                        "mappings: {m: {sources: one.csv, s: urn:$(id), po: [[urn:p, urn:2~iri]]}}",
                        {"@", "--to", "nquads"}};
  for (const char* name : {"dump-12:30", "map#1"}) {
    CAPTURE(name);
    CHECK_THAT(run_reading({"nt", triple, convert_it}, name).output, Contains(triple));
    CHECK_THAT(run_reading(mapping, name).output, Contains(triple));
  }
  CHECK_THAT(run_reading({"nt", triple, {"convert", "other:@"}}).errors,
             Contains("only file, http and https"));
  // Compression is known by the first bytes, so the name alone is under test.
  CHECK_THAT(run_reading({"rq.gz", "1 + 1", {"@"}}).errors, Contains("this is valid XSPARQL"));
}

TEST_CASE("a code page is never guessed in silence, and --encoding settles it") {
  struct Legacy {
    std::string encoding, bytes, meaning, report;
  };
  const std::string refused = "error";
  const std::string guessed = "warning: the text is not UTF-8, and is taken for Windows-1252";
  const auto legacy = GENERATE_COPY(values<Legacy>({
      {"windows-1252", "Zo\xEB \x80\x80", "Zoë €€", guessed},
      {"windows-1250",
       "\xA3\xF3"
       "d\x9F",
       "Łódź", guessed},
      {"windows-1251", "\xC4\xE0", "Да", refused},
      {"gbk", "\xB1\xB1", "北", refused},
      {"shift_jis", "\x8D\x82", "高", refused},
  }));
  for (Reading reading : readings_of_every_kind()) {
    const std::string& extension = reading.extension;
    if (std::string(" csv json xml nt sql ").find(" " + extension + " ") == std::string::npos)
      continue;
    reading.text = replaced(reading.text, "Zoë", legacy.bytes);
    CAPTURE(legacy.encoding, reading.text);
    CHECK_THAT(run_reading(reading).errors, Contains("in." + extension + ":") &&
                                                Contains(legacy.report) && Contains("--encoding"));
    reading.arguments.insert(reading.arguments.end(), {"--encoding", legacy.encoding});
    const Outcome settled = run_reading(reading);
    CHECK(settled.errors.empty());
    CHECK_THAT(settled.output, Contains(legacy.meaning));
  }
}

TEST_CASE("UTF-8 stays UTF-8, whatever comes before it or --encoding says") {
  const std::string filler = copies("<x:#> <x:p> <x:o> .\n", 5000);
  CHECK_THAT(
      run_reading({"nt", "<x:s> <x:p> \"\xE9\" .\n" + filler + "<x:s> <x:p> \"é\" .\n", convert_it})
          .errors,
      Contains("in.nt:5002:14: error: the text was taken for Windows-1252"));
  CHECK(run_reading({"xml", "<a>é</a>", {"-e", "string()", "--context", "@", "--encoding", "gbk"}})
            .output == "é\n");
}

TEST_CASE("--skip-bad-records reports and counts bad bytes and bad syntax") {
  const std::string csv = "id,name\n1,é\n2,\xFF\xC3\n3\n4,ü\n";
  const std::string lines =
      "#\n<x:1> <x:p> \"é\" .\n<x:2> <x:p> \"\xC3\" .\n<x:3\n<x:4> <x:p> \"ü\" .";
  Reading reading = GENERATE_COPY(values<Reading>({
      {"csv", csv, {"-e", "xsparql:csv-doc('@')?name"}},
      {"csv", csv, map_it("")},
      {"jsonl",
       "\n{\"id\":1,\"name\":\"é\"}\n{\"id\":2,\"name\":\"\xC3\"}\n{\"id\":3\n"
       "{\"id\":4,\"name\":\"ü\"}",
       map_it("$")},
      {"nt", lines, convert_it},
      {"nq", lines, {"--data", "@", "-e", "select ?o { ?s ?p ?o }"}},
  }));
  CAPTURE(reading.text);
  CHECK(run_reading(reading).status == 1);
  reading.arguments.emplace_back("--skip-bad-records");
  const Outcome outcome = run_reading(reading);
  CHECK(outcome.status == 0);
  CHECK_THAT(outcome.output, Contains("é") && Contains("ü") && !Contains("2"));
  const std::string file = "in." + reading.extension;
  CHECK_THAT(outcome.errors, Contains(file + ":3: warning: this record has a byte that is not") &&
                                 Contains(file + ":4") && Contains("skipped 2 bad records"));
}

TEST_CASE("nesting is read up to its limit, and refused past it") {
  struct Nesting {
    Reading outside;  // `@@` stands for what is nested.
    std::string open, core, close;
    int limit;
    int deepest_tried = 10 * limit;  // Less, where the syntax around it has a limit of its own.
  };
  const auto nesting = GENERATE(values<Nesting>({
      {{"xq", "@@", {"@"}}, "(", "1", ")", 2000},
      {{"xml", "@@", {"-e", "count(//a)", "--context", "@"}}, "<a>", "", "</a>", 10'000},
      {{"json", "@@", {"-e", "array:size(json-doc('@'))"}}, "[", "", "]", 2000},
      {{"ttl", "<x:s> <x:p> @@ .", convert_it}, "[ <x:p> ", "1", "]", 2000},
      {{"ttl", "<x:s> <x:p> @@ .", convert_it}, "(", "1", ")", 2000},
      {{"yml", "{mappings: {m: {sources: one.csv}}, authors: @@}", {"check", "@"}},
       "[",
       "",
       "]",
       300},
      {{"xq", "matches('a', '@@')", {"@"}}, "(", "a", ")", 200},
      {{"yml",
        "mappings: {m: {sources: one.csv, s: urn:s, po: [{p: urn:p, o: @@}]}}",
        {"check", "@"}},
       "{function: 'grel:toUpperCase', parameters: {parameter: 'grel:valueParameter', value: ",
       "a",
       "}}",
       100,
       120},
      {{"ttl",
        "@prefix : <http://w3id.org/rml/> . @prefix g: "
        "<http://users.ugent.be/~bjdmeest/function/grel.ttl#> ."
        "[] :logicalSource [ :source [ :path 'one.csv' ] ]; :subject <urn:s>;"
        "  :predicateObjectMap [ :predicate <urn:p>; :objectMap @@ ] .",
        {"check", "@"}},
       "[ :functionExecution [ :function g:toUpperCase; :input [ :parameter g:valueParam; "
       ":inputValueMap ",
       "[ :reference 'id' ]",
       "]]]",
       100,
       120},
      {{"yml",
        "mappings: {m: {sources: [[a.json~jsonpath, '$@@']], s: urn:s, po: [[urn:p, o]]}}",
        {"check", "@"}},
       "[?@",
       "",
       "]",
       100},
  }));
  const auto run_at = [&](int depth) {
    Reading reading = nesting.outside;
    reading.text =
        replaced(reading.text, "@@",
                 copies(nesting.open, depth) + nesting.core + copies(nesting.close, depth));
    return run_reading(reading);
  };
  CAPTURE(nesting.outside.extension, nesting.open);
  CHECK(run_at(nesting.limit).status == 0);
  for (const int depth : {nesting.limit + 1, nesting.deepest_tried}) {
    const Outcome outcome = run_at(depth);
    CHECK(outcome.status == 1);
    CHECK_THAT(outcome.errors, Contains(fmt::format("more than {} ", nesting.limit)));
  }
}

TEST_CASE("what would take without end is refused") {
  std::string entities = "<!DOCTYPE a [<!ENTITY e0 'laugh'>";
  std::string aliases = "authors:\n- &a0 [laugh]\n";
  for (int level = 1; level <= 30; ++level) {
    entities += fmt::format("<!ENTITY e{0} '&e{1};&e{1};'>", level, level - 1);
    aliases += fmt::format("- &a{0} [*a{1}, *a{1}]\n", level, level - 1);
  }
  std::string shared_arguments =
      "@prefix : <http://w3id.org/rml/> . :a0 :reference 'id' ."
      "[] :logicalSource [ :source [ :path 'one.csv' ] ]; :subjectMap :a30 .";
  for (int level = 1; level <= 30; ++level) {
    shared_arguments += fmt::format(
        " :a{0} :functionExecution [ :function <urn:f>; :input [ :parameter <urn:a>; "
        ":inputValueMap :a{1} ], "
        "[ :parameter <urn:b>; :inputValueMap :a{1} ] ] .",
        level, level - 1);
  }
  const std::string many = "[" + copies("x:#,", 60) + "]";
  const auto reading = GENERATE_COPY(values<Reading>({
      {"xml", entities + "]><a>&e30;</a>", print_it, "to more than 100 times its size"},
      {"yml", aliases, {"check", "@"}, "to more than 100 times its size"},
      {"yml", "authors: &a [*a]", {"check", "@"}, "an alias inside its own anchor"},
      {"yml",
       fmt::format("mappings: {{m: {{sources: one.csv, s: {0}, po: [[{0}, {0}]]}}}}", many),
       {"check", "@"},
       "more than 200000 rules"},
      {"ttl", shared_arguments, {"check", "@"}, "more than 100000 arguments"},
      {"xq", "matches('" + copies("a", 50) + "!b', '^(a+)+b$')", {"@"}, "backtracks too much"},
      {"xq", "matches('" + copies("a", 200'000) + "!b', '(a|c)*b')", {"@"}, "backtracks too much"},
  }));
  const Outcome outcome = run_reading(reading);
  CHECK(outcome.status == 1);
  CHECK_THAT(outcome.errors, Contains(reading.expected));
}

TEST_CASE("huge values, wide records and long lists are read whole") {
  constexpr int count = 100'000;
  const std::string huge(4'000'000, 'a');
  const std::vector<std::string> longest{"--data", "@", "-e",
                                         "select (strlen(?o) as ?n) { ?s ?p ?o }"};
  const auto reading = GENERATE_COPY(values<Reading>({
      {"xml",
       "<a" + copies(" a#=''", count) + "/>",
       {"-e", "count(*/attribute::*)", "--context", "@"},
       "100000"},
      {"csv",
       copies("c#,", count) + "\n" + copies("#,", count),
       {"-e", "xsparql:csv-doc('@')?c99999"},
       "99999"},
      {"csv", "a\n\"" + huge + "\"", {"-e", "string-length(xsparql:csv-doc('@')?a)"}, "4000000"},
      {"nt", "<x:s> <x:p> \"" + huge + "\" .", longest, "4000000"},
      {"ttl", "<x:s> <x:p> '''" + huge + "''' .", longest, "4000000"},
      {"ttl", "<x:s> <x:p> (" + copies("# ", count) + ") .", {"convert", "@"}, " 99998 99999"},
      // One start of the pattern takes more than its share of the steps.
      {"xq", "replace('." + huge.substr(0, 200'000) + "b.', '(a|c)+(b)', '$2$2')", {"@"}, ".bb."},
  }));
  CAPTURE(reading.extension);
  const Outcome outcome = run_reading(reading);
  CHECK(outcome.errors.empty());
  CHECK(outcome.output.find(reading.expected) != std::string::npos);
}

TEST_CASE("many references find their members in wide JSON objects") {
  constexpr int count = 200;
  const ScratchFolder folder;
  const std::string members = copies(R"("k#": "v#", )", count);
  folder.write("wide.json", "[{" + members + R"("id": 1, "k7": "again", "in": {)" + members +
                                R"("k": 0}}, {)" + copies(R"("k#": "w#", )", count) +
                                R"("id": 2}])");
  folder.write("rules.yml",
               "mappings: {m: {sources: [[wide.json~jsonpath, '$[*]']], s: urn:$(id), po: [" +
                   copies("[urn:p#, $(k#)], [urn:q#, $(in.k#)], ", count) + "]}}");
  const Outcome outcome = run_xsparql({"map", "rules.yml", "--to", "nquads"}, folder.path());
  CHECK(outcome.errors.empty());
  CHECK(graph_difference(
            copies("<urn:1> <urn:p#> 'v#'; <urn:q#> 'v#' . <urn:2> <urn:p#> 'w#' .\n", count) +
                "<urn:1> <urn:p7> 'again' .",
            outcome.output)
            .empty());
}

TEST_CASE("external DTDs and entities are fetched only when asked for") {
  std::atomic<int> requests = 0;
  const HttpServer server([&](const HttpRequest& request) {
    ++requests;
    return HttpResponse{.body = request.path == "/text" ? "far" : "<!ATTLIST a b CDATA 'far'>"};
  });
  const std::string text = GENERATE(as<std::string>(), "<!DOCTYPE a SYSTEM '~dtd'><a/>",
                                    "<!DOCTYPE a [<!ENTITY % p SYSTEM '~dtd'> %p;]><a/>",
                                    "<!DOCTYPE a [<!ENTITY e SYSTEM '~text'>]><a>&e;</a>");
  CAPTURE(text);
  Reading reading{"xml", replaced(text, "~", server.url()), print_it};
  CHECK_THAT(run_reading(reading).output, !Contains("far"));
  run_reading({"rdf", reading.text, {"convert", "@", "--from", "rdfxml"}});
  run_reading({"xml", reading.text, {"-e", "parse-xml(unparsed-text('@'))"}});
  run_reading({"xml", reading.text, map_it("/a")});
  CHECK(requests == 0);
  reading.arguments.emplace_back("--external-entities");
  CHECK_THAT(run_reading(reading).output, Contains("far"));
  CHECK(requests == 1);
}

TEST_CASE("a usual slip in a file is named") {
  const std::vector<std::string> json{"-e", "json-doc('@')"};
  const auto reading = GENERATE_COPY(values<Reading>({
      {"xml", "", print_it, "the file is empty"},
      {"xml", "\n<?xml version='1.0'?><a/>", print_it, "even a blank line"},
      {"xml", "<a/><b/>", print_it, "only one root element"},
      {"xml", "<a>R&D </a>", print_it, "write & as &amp;"},
      {"xml", "<a>R & D</a>", print_it, "write & as &amp;"},
      {"xml", "<a>&nbsp;</a>", print_it, "lacks the entities of HTML"},
      {"xml", "<a><b>", print_it, "cut short"},
      {"xml", std::string("<root></root>\n\0<b/>", 19), print_it, "in.xml:2:1: error"},
      {"xlsx", "PK\x03\x04", {"-e", "xsparql:csv-doc('@')"}, "save the sheet as CSV"},
      {"xls", "\xD0\xCF\x11\xE0", {"-e", "xsparql:csv-doc('@')"}, "save the sheet as CSV"},
      {"ttl", "", {"map", "@"}, "in.ttl: error: the mapping is empty"},
      {"yml", "\n", {"map", "@"}, "in.yml: error: the mapping is empty"},
      {"json", "[1,]", json, "a comma too many"},
      {"json", "[{},]", map_it("$[*]"), "a comma too many"},
      {"json", "[NaN]", json, "no such number"},
      {"json", "// note\n1", json, "no comments"},
      {"json", "{'a': 1}", json, "only double quotes"},
      {"json", "{}\n{}", json, "for JSON Lines"},
      {"jsonl", "[\n{}\n]", map_it("$"), "not JSON Lines"},
      {"ttl", "<x:a> <x:p> 1 .\n\uFEFF<x:a> <x:p> 2 .", convert_it, "a byte-order mark"},
      {"yml", "mappings:\n\tm:\n\t\ts: a", {"check", "@"}, "indent with spaces"},
      {"yml",
       "---\nmappings: {}\n---\nmappings: {}",
       {"check", "@"},
       "in.yml:4:1: error: a second"},
  }));
  CAPTURE(reading.text);
  const Outcome outcome = run_reading(reading);
  CHECK(outcome.status == 1);
  CHECK_THAT(outcome.errors, Contains(reading.expected));
}

}  // namespace xsparql::testing
