#include "adapters/xml/reader.hpp"

#include <catch2/catch.hpp>

#include "adapters/io/system_resources.hpp"
#include "adapters/xml/syntax.hpp"
#include "runtime/sources/context.hpp"
#include "tests/support/scratch_folder.hpp"

namespace xsparql::xml {
namespace {

using Catch::Contains;
using Form = XmlSyntax::Form;

class EventTrace final : public XmlHandler {
 public:
  std::string events;

  void start_document() override {}
  void end_document() override {}
  void start_element(Name name) override { events += '(' + spell(name) + ' '; }
  void end_element() override { events += ')'; }
  void namespace_binding(std::string_view prefix, std::string_view uri) override {
    events += fmt::format("{}>{} ", prefix, uri);
  }
  void attribute(Name name, std::string_view value) override {
    events += fmt::format("{}={} ", spell(name), value);
  }
  void text(std::string_view text) override { events += text; }
  void comment(std::string_view text) override { events += fmt::format("#{}#", text); }
  void processing_instruction(Name target, std::string_view text) override {
    events += fmt::format("?{} {}?", target.local(), text);
  }

 private:
  static std::string spell(Name name) {
    return name.uri().empty() ? name.lexical() : fmt::format("{}|{}", name.uri(), name.lexical());
  }
};

// The events, or the error.
std::string trace(std::string_view text, Form form = Form::document, ReadOptions options = {},
                  const std::string& uri = "") {
  io::SystemResources resources;
  Context context({.resources = &resources});
  MemoryInput input(text, {.name = "in.xml", .uri = uri});
  EventTrace handler;
  try {
    Reader(input, context, options, form).read(handler);
  } catch (const Error& error) {
    return error.render();
  }
  return handler.events;
}

std::string repeated(std::string_view text, int count) {
  std::string result;
  while (count-- > 0) result += text;
  return result;
}

TEST_CASE("documents give their events") {
  using std::string_view_literals::operator""sv;
  const auto [text, events] = GENERATE(table<std::string_view, std::string>({
      {"<!--c--> <a b='1'>x<![CDATA[<]]>&amp;\r\n<?p d?></a> ", "#c#(a b=1 x<&\n?p d?)"},
      {"<a b='1' xmlns='u'><a xmlns=''/><a/></a>", "(u|a >u b=1 (a > )(u|a ))"},
      {"<p:a p:b='' xmlns:p='u'><p:a xmlns:p='v'/><p:a/></p:a>",
       "(u|p:a p>u u|p:b= (v|p:a p>v )(u|p:a ))"},
      {"<é>0123456789abcdef€𝄞0123456789abcdef</é>", "(é 0123456789abcdef€𝄞0123456789abcdef)"},
      {"\xEF\xBB\xBF<a/>", "(a )"},
      {"<\0a\0>\0\xE9\0<\0/\0a\0>\0"sv, "(a é)"},
      {"<?xml version='1.0' encoding='ISO-8859-15'?><a>\xA4</a>", "(a €)"},
      {"<?xml version='1.0' encoding='utf-16'?><a>é</a>", "(a é)"},
      {"<a>\x80</a>", "(a €)"},
      {"<!--c--><!DOCTYPE a [<!--no--><?no?><!ENTITY e '<b>&f;</b>'><!ENTITY f 'x'>"
       "<!ATTLIST a xmlns CDATA 'u' c CDATA '&f;'>]><!--d--><a> &e;</a>",
       "#c##d#(u|a >u c=x  (u|b x))"},
      {"<!DOCTYPE a SYSTEM 'unread.dtd'><!--c--><a/>", "#c#(a )"},
  }));
  CHECK(trace(text) == events);
}

TEST_CASE("faults are located") {
  const auto [text, place, words] = GENERATE(table<std::string, std::string, std::string>({
      {"<a>\n<b></a>", "in.xml:2:", "'b'"},
      {"", "in.xml:1:1:", "error"},
      {"<a>\n <p:b/></a>", "in.xml:2:8:", "prefix of p:b"},
      {"<a:b:c/>", "in.xml:1:", "at most one prefix"},
      {"<a xmlns:p=''/>", "in.xml:1:", "cannot be bound"},
      {"<a xmlns:p='u' xmlns:q='u' p:b='' q:b=''/>", "in.xml:1:", "twice"},
      {"<a b='' b=''/>", "in.xml:1:", "'b'"},
      {"<!DOCTYPE a []><a b='' b=''/>", "in.xml:1:", "'b'"},
      {"<?xml version='1.0' encoding='UTF-8'?>\n<a>\xE9</a>", "in.xml:2:4:", "0xE9"},
      {"<a>&e;</a>", "in.xml:1:", "'e'"},
      {"<!DOCTYPE a SYSTEM 'unread.dtd'><a>&e;</a>", "in.xml:1:", "was not read"},
      {"<!DOCTYPE a SYSTEM 'unread.dtd' []><a b='&e;'/>", "in.xml:1:", "was not read"},
      {"<!DOCTYPE a [<!ENTITY % p SYSTEM 'unread'>%p;]><a>&e;</a>", "in.xml:1:", "was not read"},
      {"<!DOCTYPE a [<!ENTITY e SYSTEM 'unread'>]><a>&e;</a>", "in.xml:1:", "was not read"},
      {"<!DOCTYPE a [<!ENTITY e '&e;'>]><a>&e;</a>", "in.xml:1:", "recursive"},
      {repeated("<a>", 10'001), "in.xml:1:", "10000 deep"},
  }));
  CHECK_THAT(trace(text), Catch::StartsWith(place) && Contains(words));
}

TEST_CASE("a long text keeps its surrogate pairs") {
  const std::string text = GENERATE("", "x") + repeated("𝄞", 600'000);
  CHECK((trace("<a>" + text + "</a>") == "(a " + text + ")"));
}

TEST_CASE("entity expansion is bounded by the size of the document") {
  std::string nested = "<!DOCTYPE a [<!ENTITY e0 ''>";
  for (int level = 1; level < 12; ++level) {
    nested +=
        fmt::format("<!ENTITY e{} '{}'>", level, repeated(fmt::format("&e{};", level - 1), 9));
  }
  const std::string wide = "<!DOCTYPE a [<!ENTITY e '" + std::string(50'000, 'x') + "'>]>";
  for (const std::string& text :
       {nested + "]><a>&e11;</a>", nested + "<!ATTLIST a b CDATA '&e11;'>]><a/>",
        wide + "<a>" + repeated("&e;", 10'000) + "</a>",
        wide + "<a b='" + repeated("&e;", 10'000) + "'/>"}) {
    CHECK_THAT(trace(text).substr(0, 200),
               Catch::StartsWith("in.xml:1:") && Contains("more than 100 times"));
  }
  const std::string honest = "<!DOCTYPE a [<!ENTITY e 'x'>]><a>" + repeated("&e;", 100'000);
  CHECK((trace(honest + "</a>") == "(a " + std::string(100'000, 'x') + ")"));
}

TEST_CASE("external entities are read on request") {
  const testing::ScratchFolder folder;
  folder.write("dtd/a.dtd", "<!ENTITY e SYSTEM 'e.xml'><!ENTITY bad SYSTEM 'bad.xml'>");
  folder.write("dtd/e.xml", "<?xml encoding='latin1'?><b>\xE9</b>");
  folder.write("dtd/bad.xml", "\n\n<b c>");
  const auto read = [&](const std::string& content) {
    return trace("<!DOCTYPE a SYSTEM 'dtd/a.dtd'><a>" + content + "</a>", Form::document,
                 {.external_entities = true}, folder.uri("in.xml"));
  };
  CHECK(read("&e;") == "(a (b é))");
  CHECK_THAT(read("&bad;"), Contains("bad.xml:3:"));
  CHECK_THAT(read("&none;"), Contains("'none'"));
}

TEST_CASE("fragments have any content") {
  CHECK(trace("", Form::fragment).empty());
  CHECK(trace("<?xml version='1.0' encoding='utf-8'?>a<b/> <c/>", Form::fragment) == "a(b ) (c )");
  CHECK_THAT(trace("<?xml version='1.0'?><a/>", Form::fragment), Contains("an encoding"));
  CHECK_THAT(trace("<p:a/>", Form::fragment), Contains("in.xml:1:7:"));
  CHECK_THAT(trace("<!DOCTYPE a><a/>", Form::fragment), Contains("error"));
  CHECK_THAT(trace("</fragment><fragment>", Form::fragment), Contains("error"));
}

TEST_CASE("a tree knows its IDs") {
  Context context({});
  MemoryInput input(
      "<!DOCTYPE a [<!ATTLIST a i ID #IMPLIED r IDREFS #IMPLIED>]>"
      "<a i=' x ' r='x y' p='' xml:id=' z '/>",
      {});
  const Item document = Syntax().parse(input, {}, context);
  const Tree& tree = Node(document).tree();
  CHECK(tree[2].role == AttributeRole::id);
  CHECK(tree.string_value(2) == "x");
  CHECK(tree[3].role == AttributeRole::idref);
  CHECK(tree[4].role == AttributeRole::plain);
  CHECK(tree[5].role == AttributeRole::id);
  CHECK(tree.string_value(5) == "z");
}

}  // namespace
}  // namespace xsparql::xml
