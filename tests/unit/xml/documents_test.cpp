#include "runtime/functions/documents/documents.hpp"

#include <catch2/catch.hpp>
#include <cstdlib>

#include "adapters/io/system_resources.hpp"
#include "adapters/records/formats.hpp"
#include "adapters/xml/syntax.hpp"
#include "runtime/functions/families.hpp"
#include "runtime/functions/library.hpp"
#include "runtime/functions/static_context.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/map.hpp"
#include "runtime/sources/context.hpp"
#include "tests/support/http_server.hpp"
#include "tests/support/scratch_folder.hpp"

namespace xsparql {
namespace {

class DocumentRun {
 public:
  DocumentRun() {
    for (const auto add : {add_document_functions, add_text_file_functions, add_csv_functions,
                           add_environment_functions, add_serialize_function, add_json_functions,
                           add_json_xml_functions, add_json_document_function}) {
      add(library);
    }
    statics.base_uri = folder.uri("query.xq");
  }

  Sequence call(std::string_view name, std::vector<Sequence> arguments) {
    const Builtin& builtin = library.get(name, arguments.size());
    const Sequence result = builtin.body({context, statics}, arguments);
    require_type(result, builtin.result, {});
    return result;
  }

  Sequence json(std::string_view text) { return call("fn:parse-json", {Item::string(text)}); }

  // The result as the adaptive method writes it, or the error's code and line.
  std::string show(std::string_view name, const Sequence& argument, std::string_view second = "") {
    try {
      std::vector<Sequence> arguments{argument};
      if (!second.empty()) arguments.push_back(json(second));
      const Sequence parameters = json(R"({"method": "adaptive", "item-separator": " "})");
      return string_of(call("fn:serialize", {call(name, arguments), parameters}).first());
    } catch (const Error& error) {
      return error.place() ? fmt::format("{} line {}", error.code(), error.place()->line)
                           : error.code();
    }
  }
  std::string show(std::string_view name, std::string_view argument, std::string_view second = "") {
    return show(name, Item::string(argument), second);
  }
  std::string show_file(std::string_view name, std::string_view bytes,
                        std::string_view second = "") {
    const std::string file = fmt::format("file{}", ++files);
    folder.write(file, bytes);
    return show(name, file, second);
  }

  testing::ScratchFolder folder;
  int files = 0;
  io::SystemResources resources;
  xml::Syntax syntax;
  records::Formats formats;
  FunctionLibrary library;
  StaticContext statics;
  std::string log;
  Context context{{.resources = &resources,
                   .xml = &syntax,
                   .records = &formats,
                   .log = [this](std::string_view line) { log += line; }}};
};

TEST_CASE_METHOD(DocumentRun, "documents and collections are read once") {
  folder.write("d/a.xml", "<a/>");
  folder.write("d/100%.xml", "<b/>");
  folder.write("d/bad.txt", "\n<");
  const Sequence document = call("fn:doc", {Item::string("d/a.xml")});
  CHECK(Node(document.first()).tree().document_uri().text() == folder.uri("d/a.xml"));
  CHECK(document.is_identical(call("fn:collection", {Item::string("d/../d/a*")})));
  CHECK(show("fn:doc", "d/100%.xml") == "<b/>");
  CHECK(show("fn:doc", "d/bad.txt") == "FODC0002 line 2");
  CHECK(show("fn:doc", "%gg") == "FODC0005");
  CHECK(show("fn:doc-available", "late.xml") == "false()");
  folder.write("late.xml", "<a/>");
  CHECK(show("fn:doc", "late.xml") == "FODC0002");
  CHECK(show("fn:collection", "d/*.xml") == "<b/> <a/>");
  CHECK(call("fn:uri-collection", {Item::string("d")}).size() == 3);
  CHECK(show("fn:collection", Sequence()) == "FODC0002");
  register_collection(context, "", Item::integer(7));
  CHECK(show("fn:collection", Sequence()) == "7");
  CHECK(show("fn:parse-xml", "<?xml version='1.0' encoding='latin1'?><é/>") == "<é/>");
  CHECK(show("fn:parse-xml", "<a/><b/>") == "FODC0006 line 1");
  CHECK(show("fn:parse-xml-fragment", "<a/><b/>") == "<a/><b/>");
}

TEST_CASE_METHOD(DocumentRun, "a large document may outgrow the room that its size suggests") {
  constexpr std::size_t elements = 450'000;
  std::string text = "<a>" + std::string(3'000'000, 'x');
  for (std::size_t count = 0; count < elements; ++count) text += "<b/>";
  folder.write("large.xml", text + "</a>");
  const Node document(load_document(context, folder.uri("large.xml")));
  CHECK(document.tree().size() == elements + 3);
  CHECK(document.string_value().size() == 3'000'000);
}

TEST_CASE_METHOD(DocumentRun, "text is read whole or by lines") {
  CHECK(show_file("fn:unparsed-text", "a\r\n") == "\"a\r\n\"");
  CHECK(show_file("fn:unparsed-text", "\xE9", "\"latin1\"") == "\"é\"");
  CHECK(show_file("fn:unparsed-text", "\n\xE9") == "FOUT1200 line 2");
  CHECK(show_file("fn:unparsed-text", "\n\n\x01") == "FOUT1190 line 3");
  CHECK(show("fn:unparsed-text", "missing") == "FOUT1170");
  CHECK(show("fn:unparsed-text", "file1#part") == "FOUT1170");
  CHECK(show("fn:unparsed-text-available", "file1", "\"123\"") == "false()");
  CHECK(show_file("fn:unparsed-text-lines", "a\r\n\rb\n\nc") == R"("a" "" "b" "" "c")");

  const testing::HttpServer server([](const testing::HttpRequest&) {
    return testing::HttpResponse{.body = "\xE9", .media_type = "text/plain; charset=latin1"};
  });
  CHECK(show("fn:unparsed-text", server.url(), "\"utf-8\"") == "\"é\"");
  CHECK(show("fn:unparsed-text-lines", server.url()) == "\"é\"");
  CHECK(server.requests().size() == 1);
}

TEST_CASE_METHOD(DocumentRun, "the environment can be hidden") {
  setenv("XSPARQL_TEST_VALUE", "x", 1);
  CHECK(show("fn:environment-variable", "XSPARQL_TEST_VALUE") == "\"x\"");
  hide_environment(context);
  CHECK(show("fn:environment-variable", "XSPARQL_TEST_VALUE").empty());
  CHECK(call("fn:available-environment-variables", {}).empty());
}

TEST_CASE_METHOD(DocumentRun, "JSON is read in three shapes") {
  CHECK(show("fn:parse-json",
             R"({"a": [-1.5e1, null, true], "a": {"b": 1}, "\ud834\udd1e": "\b"})") ==
        R"(map{"a":[-1.5e1,(),true()],"𝄞":"�"})");
  CHECK(show("fn:parse-json", R"("\u000a\/\uDEAD\\")", R"({"escape": true})") ==
        R"("\n/\uDEAD\\")");
  CHECK(show("fn:parse-json", R"({"a":1,"a":[]})", R"({"duplicates": "use-last"})") ==
        R"(map{"a":[]})");
  CHECK(show("fn:parse-json", "{\"a\":1,\n\"a\":2}", R"({"duplicates": "reject"})") ==
        "FOJS0003 line 2");
  CHECK(show("fn:parse-json", "1", R"({"duplicates": "retain"})") == "FOJS0005");
  CHECK(show("fn:parse-json", "1", R"({"escape": "yes"})") == "XPTY0004");
  for (const std::string& bad :
       std::vector<std::string>{"", "01", "1.", "[1,]", "{1:1}", "\"\\u+123\"", "\"\\", "nul",
                                std::string(100'000, '[')}) {
    CHECK(show("fn:parse-json", bad) == "FOJS0001 line 1");
  }
  CHECK(show_file("fn:json-doc", "[\"\xE9\"]") == "[\"é\"]");

  CHECK(
      show("fn:json-to-xml", R"({"a\\": [1e0, null], "b": "\t"})", R"({"escape": true})") ==
      R"(<map xmlns="http://www.w3.org/2005/xpath-functions"><array key="a\\" escaped-key="true">)"
      R"(<number>1e0</number><null/></array><string key="b" escaped="true">\t</string></map>)");
  const auto round_trip = [&](std::string_view text) {
    return show("fn:xml-to-json", call("fn:json-to-xml", {Item::string(text)}));
  };
  CHECK(round_trip(R"({"a": [1e6, "/\n", false, {}]})") ==
        R"("{""a"":[1.0E6,""\/\n"",false,{}]}")");
  CHECK(round_trip(R"({"a": 1, "a": 2})") == "FOJS0006");

  CHECK(show_file("xsparql:json-doc", R"({"z":[4],"k":null})") ==
        R"(<jsonObject><k null="true"/><z><arrayElement>4</arrayElement></z></jsonObject>)");
  CHECK(
      show_file("xsparql:json-doc", R"([{"1 a":true,"@b":"c","#text":"d"}])") ==
      R"(<array><arrayElement b="c">d<_x0031__x0020_a>true</_x0031__x0020_a></arrayElement></array>)");
}

TEST_CASE_METHOD(DocumentRun, "CSV is read as people save it") {
  using std::string_view_literals::operator""sv;
  for (const std::string_view text : {
           "a,b\n1,é\n"sv,
           "\xEF\xBB\xBF"
           "a;b\r\n\r\n1;é\r\n;\r\n"sv,
           " a \t\"b\"\r1\t\xE9"sv,
           "sep=|\na|b\n1| \"é\" \n"sv,
           "Sales, by year\n\na;b\n1;é\n"sv,
           "Sales,\na,b\n1,é\n"sv,
           "\xFF\xFE"
           "a\0,\0b\0\n\0"
           "1\0,\0\xE9\0"sv,
       }) {
    CAPTURE(text);
    CHECK(show_file("xsparql:csv-doc", text) == R"(map{"a":"1","b":"é"})");
  }
  CHECK_THAT(log, Catch::Contains("\"Sales\" is taken for a title"));

  const auto csv = [&](std::string_view text, std::string_view options = "") {
    return show_file("xsparql:csv-doc", text, options);
  };
  CHECK(csv("").empty());
  CHECK(csv("a;b\n1,5;5\"") == R"(map{"a":"1,5","b":"5"""})");
  CHECK(csv("a\n\"x\r\n\"\"y,\"\n\"\"") == "map{\"a\":\"x\n\"\"y,\"} map{\"a\":\"\"}");
  CHECK(csv("1,NA", R"({"header": false, "null": "NA"})") == R"(map{"column1":"1","column2":()})");
  CHECK(csv("a,b\n\"\n\",2\n3") == "FODC0002 line 4");
  CHECK(csv("a,b\n3", R"({"ragged": true})") == R"(map{"a":"3","b":()})");
  CHECK(csv("price\n1,5\n2,5") == "FODC0002 line 2");
  CHECK(csv("a, a\n1,2") == "FODC0002 line 1");
  CHECK(csv("a,a\n1,2", R"({"columns": ["x", "y"]})") == R"(map{"x":"1","y":"2"})");
  CHECK(csv("a;b,c\n1;2,3") == "FODC0002 line 1");
  CHECK(csv("a;b,c\n1;2,3", R"({"delimiter": ";"})") == R"(map{"a":"1","b,c":"2,3"})");
  CHECK(csv("a\n1\n\"2\n3") == "FODC0002 line 3");
  CHECK(csv("a\n\"2", R"({"quote": ""})") == R"(map{"a":"""2"})");
  CHECK(csv("a", R"({"delimeter": ";"})") == "XPTY0004");

  context.state<BadRecordPolicy>().skips = true;
  CHECK(csv("a,b\n1\n\"2\"x,3\n4,5") == R"(map{"a":"4","b":"5"})");
  CHECK(context.state<BadRecordPolicy>().skipped == 2);
}

TEST_CASE_METHOD(DocumentRun, "CSV streams across chunks, and stops when asked") {
  constexpr int rows = 40'000;
  std::string text = "Id,Note\r\n";
  for (int row = 0; row < rows; ++row) text += fmt::format("{},\"é\"\"\r\n{}\"\r\n", row, row);
  folder.write("big.csv", text + "ragged");
  std::vector<Sequence> arguments{Item::string("big.csv")};
  int matches = 0;
  const Flow flow =
      library.get("xsparql:csv-doc", 1).stream({context, statics}, arguments, [&](const Item& row) {
        const Sequence* note = row.object<Map>().find(Item::string("note"));
        if (note->first().text() == fmt::format("é\"\n{}", matches)) ++matches;
        return matches == rows ? Flow::stop : Flow::more;
      });
  CHECK(flow == Flow::stop);
}

}  // namespace
}  // namespace xsparql
