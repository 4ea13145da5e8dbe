#include <catch2/catch.hpp>

#include "support.hpp"
#include "tests/support/scratch_folder.hpp"

// Random paths over random XML. The plain plan, which keeps whole documents, is the oracle.
namespace xsparql::testing {
namespace {

std::string random_element(Dice& dice, int depth) {
  const std::string name = dice.pick({"a", "a", "b", "b", "c", "p:a"});
  std::string xml = text({"<", name, dice.one_in(2) ? " k='" + dice.number(3) + "'" : "",
                          dice.one_in(4) ? " j='j'" : "", dice.one_in(8) ? " xml:lang='en'" : "",
                          dice.one_in(8) ? " xmlns:p='q'" : "", ">"});
  for (std::size_t i = depth == 0 ? 1 : dice.below(6); i > 0; --i) {
    xml += depth == 0 || dice.one_in(3) ? dice.pick({"1", "2", "x", "<!--c-->", "<?i 1?>"})
                                        : random_element(dice, depth - 1);
  }
  return text({xml, "</", name, ">"});
}

class PathMaker {
 public:
  explicit PathMaker(Dice& dice) : dice_(dice), looks_around_(dice.one_in(2)) {}

  std::string use(const std::string& start) {
    const std::string nodes = "(" + path(start, 2) + ")";
    return dice_.pick({"count" + nodes, nodes + " ! name()", nodes + " ! string()",
                       nodes + "[self::*]", nodes + "[last()] ! lang('en')",
                       "for $n in " + nodes + " return count(" + path("$n", 1) + ")",
                       "array {" + nodes + "}?* ! count(" + path(".", 1) + ")",
                       "for $n in " + nodes + " group by $k := name($n) return count($n/a)",
                       nodes + "[self::*] ! count(in-scope-prefixes(.))",
                       nodes + " ! has-children()"});
  }

 private:
  std::string path(std::string made, int depth) {
    for (std::size_t i = 1 + dice_.below(3); i > 0; --i) {
      made += step();
      if (depth > 0 && dice_.one_in(4))
        made += text(
            {"[", dice_.pick({"2", path(".", depth - 1), path(".", depth - 1) + " = '1'"}), "]"});
    }
    return made;
  }

  std::string step() {
    const std::string test =
        dice_.pick({"a", "a", "b", "b", "*", "*:a", "node()", "text()", "comment()"});
    if (!looks_around_ || !dice_.one_in(3)) {
      return dice_.pick({"/" + test, "/" + test, "/" + test, "//" + test, "//" + test, "/@k",
                         "/(a | c)", "/descendant-or-self::" + test, "/self::" + test});
    }
    return dice_.pick({"/..", "/..", "/root()", "/ancestor::" + test, "/ancestor-or-self::" + test,
                       "/following-sibling::" + test, "/preceding-sibling::" + test,
                       "/following::" + test, "/preceding::" + test});
  }

  Dice& dice_;
  bool looks_around_;
};

}  // namespace

TEST_CASE("a program sees in what is kept of a document all that it sees in the whole") {
  const ScratchFolder folder;
  for (unsigned seed = 1; seed <= 1000; ++seed) {
    Dice dice(seed);
    const std::string xml =
        text({"<a xmlns:p='p'>", random_element(dice, 3), random_element(dice, 3), "</a>"});
    const std::string file = folder.write("d.xml", xml);
    const std::string program =
        PathMaker(dice).use(dice.one_in(3) ? "." : "doc('" + folder.uri("d.xml") + "')");
    CAPTURE(seed, program, xml);
    REQUIRE(output_of(program, {}, {.context = file}) ==
            output_of(program, {.optimize = false}, {.context = file}));
  }
}

TEST_CASE("a document that comes in parts gives what it gives whole") {
  Dice dice(1);
  std::string xml = "<a xmlns:p='p' xml:lang='en'>";
  while (xml.size() < 300'000) xml += random_element(dice, 4);
  const ScratchFolder folder;
  folder.write("d.xml", xml + "</a>");
  const std::string document = "doc('" + folder.uri("d.xml") + "')";
  const std::vector<std::string> programs{
      document + "/a/b/*",
      document + "//b",
      document + "//a//c",
      document + "/*/a/b[2]",
      "for $r at $i in " + document +
          "//c order by string($r), $i descending return ($i, lang('en', $r))",
      "let $d := " + document + "/a return count($d//a/node())"};
  for (const std::string& program : programs) {
    CAPTURE(program);
    std::string plan;
    Program(Source::from_text(program), {}).explain({.write = [&](std::string_view text) {
      plan += text;
    }});
    CHECK_THAT(plan, Catch::Contains("stream("));
    CHECK((output_of(program, {}) == output_of(program, {.optimize = false})));
  }
}

TEST_CASE("a mapping gives the same triples from a file that is too large to hold") {
  const ScratchFolder folder;
  const auto triples = [&](const std::string& reference, std::size_t padding) {
    std::string xml = "<d>";
    for (int i = 0; i < 20; ++i) {
      const std::string number = std::to_string(i);
      xml += text({"<g n='", number, "'><t>t", number, "</t><pad>", std::string(padding, ' '),
                   "</pad><r id='a", number, "'><v>1</v></r><r id='b", number, "' skip=''/></g>"});
    }
    folder.write("d.xml", xml + "</d>");
    const std::string source =
        "sources: [['" + folder.path("d.xml") + "~xpath', '/d/g/r[not(@skip)]']]";
    return output_of(text({"mappings: {m: {", source, ", s: 'urn:$(@id)', po: [[urn:p, '$(",
                           reference, ")']]}}"}),
                     {.language = "mapping"});
  };
  // The last looks beside its record, and so needs the whole document.
  for (const auto& [reference, last] : {std::pair{"../@n", "19"}, {"../t", "t19"}}) {
    CAPTURE(reference);
    const std::string small = triples(reference, 0);
    CHECK_THAT(small, Catch::EndsWith(text({"<urn:a19> <urn:p> \"", last, "\" .\n"})));
    CHECK(triples(reference, 1'000'000) == small);
  }
}

}  // namespace xsparql::testing
