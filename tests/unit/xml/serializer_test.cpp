#include <catch2/catch.hpp>

#include "adapters/xml/syntax.hpp"
#include "runtime/model/array.hpp"
#include "runtime/model/cast.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/map.hpp"
#include "runtime/model/term.hpp"
#include "runtime/sources/context.hpp"
#include "runtime/sources/serialization.hpp"

namespace xsparql::xml {
namespace {

Item fragment(std::string_view text) {
  Context context({});
  MemoryInput input(text, {});
  return Syntax().parse(input, {.form = XmlSyntax::Form::fragment}, context);
}

// From "name=value name=value".
Serialization settings(std::string_view text) {
  Serialization parameters;
  for (const std::string_view pair : split_at_space(text)) {
    parameters.set(pair.substr(0, pair.find('=')), pair.substr(pair.find('=') + 1));
  }
  return parameters;
}

// The output, or the code of the error.
template <class Send>
std::string output_of(const Serialization& parameters, Send send) {
  try {
    StringOutput output;
    const std::unique_ptr<ItemSink> sink = Syntax().serializer(parameters, output);
    send(*sink);
    sink->finish();
    return output.take();
  } catch (const Error& error) {
    return error.code();
  }
}

std::string written(const Serialization& parameters, const std::vector<Item>& items) {
  return output_of(parameters, [&](ItemSink& sink) {
    for (const Item& item : items) sink.item(item);
  });
}

std::string written(std::string_view parameters, const std::vector<Item>& items) {
  return written(settings(parameters), items);
}

Item map_of(const std::vector<std::pair<Item, Sequence>>& entries) {
  MapBuilder builder;
  for (const auto& [key, value] : entries) builder.put(key, value);
  return std::move(builder).finish();
}

struct MarkupCase {
  std::string_view parameters;
  std::string_view input;
  std::string_view output;
};

void check_markup(const std::vector<MarkupCase>& cases) {
  for (const auto& [parameters, input, output] : cases) {
    CAPTURE(parameters, input);
    CHECK(written(parameters, {fragment(input)}) == output);
  }
}

TEST_CASE("the xml method") {
  using std::string_view_literals::operator""sv;
  check_markup({
      {"", "<a b='&lt;\"&#9;&#10;'>&amp;>\"&#13;\n&#x85;&#x2028;é—<c></c></a><!--d--><?e?>",
       "<a b=\"&lt;&quot;&#x9;&#xA;\">&amp;&gt;\"&#xD;\n&#x85;&#x2028;é—<c/></a><!--d--><?e?>"},
      {"", "<a xmlns='u' xmlns:p='v'><p:b xmlns:p='v' xml:lang='x'/><c xmlns=''/><d/></a>",
       R"(<a xmlns="u" xmlns:p="v"><p:b xml:lang="x"/><c xmlns=""/><d/></a>)"},
      {"cdata-section-elements=a", "<a>x]]&gt;y&#13;<b>&lt;</b></a>",
       "<a><![CDATA[x]]]]><![CDATA[>y]]>&#xD;<b>&lt;</b></a>"},
      {"standalone=yes doctype-system=s doctype-public=p", "<a/>",
       R"(<?xml version="1.0" encoding="UTF-8" standalone="yes"?><!DOCTYPE a PUBLIC "p" "s"><a/>)"},
      {"encoding=ISO-8859-1", "<a>é€</a>",
       "<?xml version=\"1.0\" encoding=\"ISO-8859-1\"?><a>\xE9&#x20AC;</a>"},
      {"encoding=UTF-16 omit-xml-declaration=yes", "é", "\xFE\xFF\0\xE9"sv},
      {"byte-order-mark=yes", "a", "\uFEFFa"},
      {"normalization-form=NFC", "<a>c&#807;</a>", "<a>ç</a>"},
      {"encoding=US-ASCII", "<é/>", "SERE0008"},
      {"encoding=nonesuch", "", "SESU0007"},
      {"normalization-form=other", "", "SESU0011"},
      {"version=2", "", "SESU0013"},
      {"doctype-system=s", "<a/><b/>", "SEPM0004"},
      {"standalone=no omit-xml-declaration=yes", "<a/>", "SEPM0009"},
      {"undeclare-prefixes=yes", "<a/>", "SEPM0010"},
      {"method=text", "<a b='c'>&lt;<!--d-->e</a>", "<e"},
  });
  CHECK(written("", {Item::string("\x01")}) == "SERE0006");
  CHECK(written("", {Item::string("\uFFFF")}) == "SERE0006");
}

TEST_CASE("indentation leaves mixed content alone") {
  check_markup({
      {"indent=yes", "<a><b><c>x</c></b><!--d--><e> </e></a><f/>",
       "<a>\n  <b>\n    <c>x</c>\n  </b>\n  <!--d-->\n  <e> </e>\n</a>\n<f/>"},
      {"indent=yes", "<a>\n\t\t<b/>\n<c>\n</c>\n\n</a>", "<a>\n  <b/>\n  <c>\n</c>\n</a>"},
      {"indent=yes", "<a><p><b><i/></b>\n<b/>late</p></a>",
       "<a>\n  <p><b><i/></b>\n<b/>late</p>\n</a>"},
      {"indent=yes", "<p><b>x</b> <i>y</i></p>", "<p><b>x</b> <i>y</i></p>"},
      {"indent=yes", "<a xml:space='preserve'><b><c/></b></a>",
       "<a xml:space=\"preserve\"><b><c/></b></a>"},
      {"indent=yes suppress-indentation=b", "<a><b><c><d/></c></b></a>",
       "<a>\n  <b><c><d/></c></b>\n</a>"},
      {"indent=yes omit-xml-declaration=no doctype-system=s", "<a/>",
       "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<!DOCTYPE a SYSTEM \"s\">\n<a/>"},
  });

  std::string input = "<a>";
  std::string output = "<a>";
  for (int count = 0; count < 20'000; ++count) {
    input += "\n<b><c/></b><p><i/>é</p>";
    output += "\n  <b>\n    <c/>\n  </b>\n  <p><i/>é</p>";
  }
  CHECK((written("indent=yes", {fragment(input + "</a>")}) == output + "\n</a>"));
}

TEST_CASE("the html and xhtml methods") {
  check_markup({
      {"method=html",
       "<html><head><meta http-equiv='content-type' content='x'/><meta "
       "name='n'/></head><br/><p/></html>",
       R"(<!DOCTYPE html><html><head><meta http-equiv="Content-Type" content="text/html; )"
       R"(charset=UTF-8"><meta name="n"></head><br><p></p></html>)"},
      {"method=html", "<a href='é b' title='&lt;&amp;{é&amp;' hidden='HIDDEN'><?p d?></a>",
       R"(<a href="%C3%A9 b" title="<&{é&amp;" hidden><?p d></a>)"},
      {"method=html", "<script>a &lt; b</script>", "<script>a < b</script>"},
      {"method=html", "<script>&lt;/SCRIPT></script>", "SERE0006"},
      {"method=html", "<s:svg xmlns:s='http://www.w3.org/2000/svg'><s:g/></s:svg>",
       R"(<svg xmlns="http://www.w3.org/2000/svg"><g/></svg>)"},
      {"method=html indent=yes", "<div><p><b>x</b><i>y</i></p><pre><p/></pre></div>",
       "<div>\n  <p><b>x</b><i>y</i></p>\n  <pre><p></p></pre>\n</div>"},
      {"method=html", "<!-->x-->", "SERE0006"},
      {"method=html version=4.0", "&#x80;", "SERE0014"},
      {"method=html", "<?p >?>", "SERE0015"},
      {"method=xhtml", "<p xmlns='http://www.w3.org/1999/xhtml'><br/><b/></p>",
       R"(<p xmlns="http://www.w3.org/1999/xhtml"><br /><b></b></p>)"},
  });
}

TEST_CASE("a sequence becomes one document") {
  const Item one = Item::integer(1);
  const std::vector<Item> items{one, array_item({one, array_item({iri_item("a:b")})}),
                                fragment("<a/>"), one};
  CHECK(written("", items) == "1 1 a:b<a/>1");
  CHECK(written("item-separator=|", items) == "1|1|a:b|<a/>|1");
  CHECK(written("", {map_of({})}) == "SENR0001");
  CHECK(output_of({}, [](ItemSink& sink) { sink.attribute(Name("", "a"), ""); }) == "SENR0001");
  CHECK(output_of(settings("cdata-section-elements=a"), [](ItemSink& sink) {
          sink.start_element(Name("", "a"));
          for (const char* piece : {"]", "]", ">"}) sink.text(piece);
          sink.end_element();
        }) == "<a><![CDATA[]]]]><![CDATA[>]]></a>");

  Serialization parameters;
  parameters.final_newline = true;
  parameters.set_character_map({{U'é', "&eacute;"}});
  CHECK(written(parameters, {fragment("<é é='é'>é&lt;</é>")}) ==
        "<é é=\"&eacute;\">&eacute;&lt;</é>\n");
  CHECK(written(parameters, {}).empty());
}

TEST_CASE("the json and adaptive methods") {
  const Item one = Item::integer(1);
  const Item value = map_of({{Item::string("a\"/\n"), array_item({one, {}, Item::boolean(true)})},
                             {one, fragment("<b/>")},
                             {Item::string("c"), array_item({})}});
  CHECK(written("method=json", {value}) == R"({"a\"\/\n":[1,null,true],"1":"<b\/>","c":[]})");
  CHECK(written("method=json indent=yes", {map_of({{one, array_item({one, one})}})}) ==
        "{\n  \"1\": [\n    1,\n    1\n  ]\n}");
  CHECK(written("method=json encoding=US-ASCII", {Item::string("𝄞")}) == R"("\uD834\uDD1E")");
  CHECK(written("method=json", {}) == "null");
  CHECK(written("method=json", {one, one}) == "SERE0023");
  CHECK(written("method=json", {try_parse("NaN", Type::xs_double)}) == "SERE0020");
  CHECK(written("method=json", {map_of({{one, one}, {Item::string("1"), one}})}) == "SERE0022");
  CHECK(written("method=adaptive",
                {value, Item::floating(1250), try_parse("P1D", Type::day_time_duration)}) ==
        "map{\"a\"\"/\n\":[1,(),true()],1:<b/>,\"c\":[]}\n1.25e3\nxs:duration(\"P1D\")");
  CHECK(output_of(settings("method=adaptive"),
                  [](ItemSink& sink) { sink.attribute(Name("", "a"), "<"); }) == "a=\"&lt;\"");
}

TEST_CASE("parameters are checked, read from elements and overlaid") {
  const auto code_of = [](auto action) { return output_of({}, [&](ItemSink&) { action(); }); };
  CHECK(code_of([] { settings("indent=maybe"); }) == "SEPM0016");
  CHECK(code_of([] { settings("cdata-section-elements=p:a"); }) == "SEPM0016");
  CHECK(code_of([] { settings("outdent=yes"); }) == "XQST0109");

  const auto read = [](const std::string& content) {
    return read_serialization_parameters(Node(fragment(
        "<serialization-parameters xmlns='http://www.w3.org/2010/xslt-xquery-serialization'>" +
        content + "</serialization-parameters>")));
  };
  CHECK(code_of([&] { read("<indent value='maybe'/>"); }) == "SEPM0017");
  CHECK(code_of([&] { read("<indent value='no'/><indent value='no'/>"); }) == "SEPM0019");
  Serialization parameters = settings("method=html indent=yes");
  parameters.overlay(read("<indent value='no'/><suppress-indentation xmlns:p='u' value='p:a'/>"));
  CHECK(parameters.method == Serialization::Method::html);
  CHECK(!parameters.indent);
  CHECK(parameters.suppress_indentation == std::vector{Name("u", "a")});
  CHECK(parameters.is_set("suppress-indentation"));
  CHECK(!parameters.is_set("encoding"));
}

}  // namespace
}  // namespace xsparql::xml
