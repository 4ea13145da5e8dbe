#include <cmath>

#include "caller.hpp"
#include "runtime/functions/strings/regex.hpp"
#include "runtime/model/axes.hpp"
#include "runtime/model/term.hpp"

namespace xsparql {

TEST_CASE("string functions count code points") {
  const Sequence none;
  const Item padded = term_item(TermView::literal("007", Type::integer));
  check_calls({
      {"fn:string-length", {"año𝄞"}, "4"},
      {"fn:substring", {"año𝄞s", 2, 3}, "ño𝄞"},
      {"fn:substring", {"abcde", 1.5, 2.6}, "bcd"},
      {"fn:substring", {"abcde", -0.5, 3}, "ab"},
      {"fn:substring", {"abcde", -HUGE_VAL}, "abcde"},
      {"fn:substring", {"abcde", -HUGE_VAL, HUGE_VAL}, ""},
      {"fn:substring", {"abcde", std::nan("")}, ""},
      {"fn:substring", {none, 1}, ""},
      {"fn:concat", {padded, none, 1.5, "x"}, "0071.5x"},
      {"fn:string-join", {sequence_of({padded, 2}), "+"}, "007+2"},
      {"fn:normalize-space", {" a b "}, "a b"},
      {"fn:normalize-space", {"a\tb  c"}, "a b c"},
      {"fn:upper-case", {"straße"}, "STRASSE"},
      {"fn:lower-case", {"ÉI"}, "éi"},
      {"fn:normalize-unicode", {"e\u0301"}, "\u00e9"},
      {"fn:normalize-unicode", {"\ufb01", " nfkd "}, "fi"},
      {"fn:normalize-unicode", {"a", "NFX"}, "FOCH0003"},
      {"fn:translate", {"añana-", "añan-", "é_x"}, "é_éé"},
      {"fn:string-to-codepoints", {"a𝄞"}, "97|119070"},
      {"fn:codepoints-to-string", {sequence_of({97, 119070})}, "a𝄞"},
      {"fn:codepoints-to-string", {Item::integer((std::int64_t{1} << 32) + 97)}, "FOCH0001"},
      {"fn:substring-after", {std::string(100, 'a') + "b=c", "ab="}, "c"},
      {"fn:contains-token", {"red green", " green"}, "true"},
      {"fn:contains-token", {"red green", "gree"}, "false"},
  });
}

TEST_CASE("URIs are resolved and escaped") {
  check_calls({
      {"fn:resolve-uri", {"../c?q", "http://example.org/a/b/"}, "http://example.org/a/c?q"},
      {"fn:resolve-uri", {"urn:x", ""}, "urn:x"},
      {"fn:resolve-uri", {"c", "a/b"}, "FORG0002"},
      {"fn:resolve-uri", {"c", "http://example.org/#f"}, "FORG0002"},
      {"fn:resolve-uri", {"%zz", "http://example.org/"}, "FORG0002"},
      {"fn:resolve-uri", {"c"}, "FONS0005"},
      {"fn:encode-for-uri", {"a b/é~"}, "a%20b%2F%C3%A9~"},
      {"fn:iri-to-uri", {"a b/é%20"}, "a%20b/%C3%A9%20"},
      {"fn:escape-html-uri", {"a b/é"}, "a b/%C3%A9"},
  });
}

TEST_CASE("collations order and search") {
  const std::string uca = "http://www.w3.org/2013/collation/UCA";
  const char* ascii =
      "http://www.w3.org/2005/xpath-functions/collation/html-ascii-case-insensitive";
  check_calls({
      {"fn:compare", {"a", "B"}, "1"},
      {"fn:compare", {"a", "B", uca}, "-1"},
      {"fn:compare", {"ö", "z", uca + "?lang=de"}, "-1"},
      {"fn:compare", {"ö", "z", uca + "?lang=sv"}, "1"},
      {"fn:compare", {"p9", "p10", uca + "?numeric=yes"}, "-1"},
      {"fn:compare", {"a", "1", uca + "?reorder=Latn,digit"}, "-1"},
      {"fn:compare", {"a b", "ab", uca + "?alternate=blanked;strength=4"}, "0"},
      {"fn:compare", {"a", "b", uca + "?strength=odd"}, "-1"},
      {"fn:compare", {"a", "b", uca + "?strength=odd;fallback=no"}, "FOCH0002"},
      {"fn:compare", {"a", "b", "unknown"}, "FOCH0002"},
      {"fn:substring-before", {"crème brûlée", "BRU", uca + "?strength=primary"}, "crème "},
      {"fn:substring-after", {"crème brûlée", "BRU", uca + "?strength=primary"}, "lée"},
      {"fn:contains", {"Éa", "ea", uca + "?strength=primary;caseLevel=yes"}, "false"},
      {"fn:starts-with", {"-a-bc", "ab", uca + "?alternate=blanked"}, "true"},
      {"fn:starts-with", {"xab", "ab", uca}, "false"},
      {"fn:ends-with", {"aaa", "aa", uca}, "true"},
      {"fn:ends-with", {"aab", "aa", uca}, "false"},
      {"fn:contains", {"", "--", uca + "?alternate=blanked"}, "true"},
      {"fn:substring-after", {"Key=1", "KEY=", ascii}, "1"},
      {"fn:ends-with", {"É", "é", ascii}, "false"},
      {"fn:sort", {sequence_of({"b", "C", "á"}), uca}, "á|b|C"},
  });
}

TEST_CASE("regular expressions have XPath's meaning") {
  check_calls({
      {"fn:matches", {"a\n", "a$"}, "false"},
      {"fn:matches", {"a\nb", "a$", "m"}, "true"},
      {"fn:matches", {"a\n", "^$", "m"}, "false"},
      {"fn:matches", {"\r", "."}, "false"},
      {"fn:matches", {"\r", ".", "s"}, "true"},
      {"fn:matches", {"_", R"(\w)"}, "false"},
      {"fn:matches", {"٣", R"(\d)"}, "true"},
      {"fn:matches", {"x:1", R"(^\i\c+$)"}, "true"},
      {"fn:matches", {"e", "[a-z-[aeiou-[e]]]"}, "true"},
      {"fn:matches", {"A", "[a-z-[aeiou]]", "i"}, "false"},
      {"fn:matches", {"λ", R"(\p{IsGreek})"}, "true"},
      {"fn:matches", {"a", R"(\p{Lu})", "i"}, "false"},
      {"fn:matches", {"aA", R"((a)\1)", "i"}, "true"},
      {"fn:matches", {"b", R"(^(a)?\1b)"}, "true"},
      {"fn:matches", {"a b", "a [ ] b", "x"}, "true"},
      {"fn:matches", {"ab", "a.", "q"}, "false"},
      {"fn:matches", {"aaa", "^a{1,100000}$"}, "true"},
      {"fn:matches", {"a", "a", "g"}, "FORX0001"},
      {"fn:matches", {"a", R"(\b)"}, "FORX0002"},
      {"fn:matches", {"a", "a(?=b)"}, "FORX0002"},
      {"fn:matches", {"a", "a*+"}, "FORX0002"},
      {"fn:matches", {"a", R"((a\1))"}, "FORX0002"},
      {"fn:matches", {"a", R"(\p{IsNowhere})"}, "FORX0002"},
      {"fn:matches", {"a", std::string(100'000, '(')}, "FORX0002"},
      {"fn:replace", {"ab", "(a)(x)?", R"([$1$2$3$10\$\\])"}, R"([aa0$\]b)"},
      {"fn:replace", {"a.b", ".", "$0", "q"}, "a$0b"},
      {"fn:replace", {"", "x", "$"}, "FORX0004"},
      {"fn:replace", {"", "x*", ""}, "FORX0003"},
      {"fn:tokenize", {",a,,b,", ","}, "|a||b|"},
      {"fn:tokenize", {" a \n b "}, "a|b"},
  });
}

TEST_CASE("matching stops runaway backtracking, but not long texts") {
  CHECK_THROWS_AS(Regex("^(a+)+$", "").matches(std::string(64, 'a') + "b"), FatalError);
  CHECK(Regex("^(a|b)*$", "").matches(std::string(1'000'000, 'a')));
  CHECK_THROWS_AS(Regex("a{70000}", "").matches(std::string(66'000, 'a')), FatalError);
}

TEST_CASE("analyze-string nests groups") {
  Caller caller;
  const Sequence result = caller.call("fn:analyze-string", {"<k=v>", "((.)=)(x?)(y)?."});
  std::string shape;
  walk(Node(result.first()), Axis::descendant, [&](Node node) {
    if (node.kind() != NodeKind::element) return Flow::more;
    const std::optional<Node> number = node.attribute(Name("", "nr"));
    shape += fmt::format("{}[{}] ", number ? number->string_value() : node.name().local(),
                         node.string_value());
    return Flow::more;
  });
  CHECK(shape == "non-match[<] match[k=v] 1[k=] 2[k] 3[] non-match[>] ");
}

}  // namespace xsparql
