#include <algorithm>
#include <cmath>
#include <random>

#include "caller.hpp"
#include "runtime/model/array.hpp"
#include "runtime/model/cast.hpp"
#include "runtime/model/function.hpp"
#include "runtime/model/map.hpp"
#include "runtime/model/map_key.hpp"
#include "runtime/model/tree_builder.hpp"
#include "runtime/model/vocabulary.hpp"

namespace xsparql {
namespace {

Item map_of(const std::vector<std::pair<Given, Given>>& entries) {
  MapBuilder builder;
  for (const auto& [key, value] : entries) builder.put(key.first(), value);
  return std::move(builder).finish();
}

Item array_of(const std::vector<Given>& members) {
  return array_item({members.begin(), members.end()});
}

// A letter opens an element, a dot closes one, a ! is a comment, and a digit is text.
Item tree_of(std::string_view shape) {
  TreeBuilder builder;
  for (const char& c : shape) {
    if (c == '.') {
      builder.end_element();
    } else if (c == '!') {
      builder.comment("");
    } else if (c >= 'a') {
      builder.start_element(Name("", {&c, 1}));
    } else {
      builder.text({&c, 1});
    }
  }
  return builder.finish();
}

Item node_at(const Item& root, std::uint32_t index) {
  return Node(Node(root).tree(), index).item();
}

class Subtraction final : public Function {
 public:
  Name name() const override { return {}; }
  const Signature& signature() const override { return signature_; }
  Sequence invoke(Context&, std::span<Sequence> arguments) const override {
    return Item::integer(arguments[0].first().word() - arguments[1].first().word());
  }

 private:
  Signature signature_{{SequenceType::of(Type::integer), SequenceType::of(Type::integer)}, {}};
};

}  // namespace

TEST_CASE("keys are the same only if they are exactly equal") {
  const auto check = [](const Item& a, const Item& b, bool expected) {
    CAPTURE(describe(a), describe(b));
    CHECK(same_key(a, b) == expected);
    CHECK(same_key(b, a) == expected);
    if (expected) CHECK(hash_key(a) == hash_key(b));
  };
  check(Item::string("a"), Item::untyped("a"), true);
  check(Item::string("1"), Item::integer(1), false);
  check(Item::integer(0), Item::floating(-0.0), true);
  check(try_parse("0.5", Type::decimal), try_parse("0.5", Type::xs_float), true);
  check(try_parse("0.1", Type::decimal), Item::floating(0.1), false);
  check(Item::integer((std::int64_t{1} << 53) + 1), Item::floating(0x1p53), false);
  check(try_parse("18446744073709551616", Type::integer), Item::floating(0x1p64), true);
  check(Item::floating(std::nan("")), try_parse("NaN", Type::xs_float), true);
  check(try_parse("12:00:00Z", Type::time), try_parse("13:00:00+01:00", Type::time), true);
  check(try_parse("12:00:00Z", Type::time), try_parse("12:00:00", Type::time), false);
}

TEST_CASE("every version of an edited map agrees with a list") {
  using Entries = std::vector<std::pair<std::int64_t, std::int64_t>>;
  std::mt19937 random(1);
  std::vector<std::pair<Item, Entries>> versions{{map_of({}), {}}};
  for (std::int64_t step = 0; step < 1500; ++step) {
    auto [map, entries] = versions[versions.size() - 1 - (step % 5 == 4 ? 2 : 0)];
    const auto key = static_cast<std::int64_t>(random() % 90);
    const auto entry = std::find_if(entries.begin(), entries.end(),
                                    [&](const auto& one) { return one.first == key; });
    REQUIRE((map.object<Map>().find(Item::integer(key)) != nullptr) == (entry != entries.end()));
    if (random() % 3 == 0) {
      map = map.object<Map>().remove(Item::integer(key));
      if (entry != entries.end()) entries.erase(entry);
    } else {
      map = map.object<Map>().put(Item::integer(key), Item::integer(step));
      (entry == entries.end() ? entries.emplace_back() : *entry) = {key, step};
    }
    versions.emplace_back(map, entries);
  }
  for (const auto& [map, expected] : versions) {
    Entries entries;
    map.object<Map>().for_each([&](const Item& key, const Sequence& value) {
      entries.emplace_back(key.word(), value.first().word());
    });
    REQUIRE(entries == expected);
    REQUIRE(map.object<Map>().size() == expected.size());
  }
}

TEST_CASE("appending shares an array's members, and changes no other array") {
  Item array = array_of({});
  int copies = 0;
  for (int i = 0; i < 10'000; ++i) {
    const Item longer = array.object<Array>().append(Item::integer(i));
    copies += longer.object<Array>().members().data() != array.object<Array>().members().data();
    array = longer;
  }
  CHECK(copies < 30);

  const Array& base = array.object<Array>();
  const Item holder = base.append(map_of({{1, array}}));
  CHECK(holder.object<Array>().members().data() != base.members().data());
  const Item first = base.append(Item::integer(-1));
  const Item second = base.append(Item::integer(-2));
  const Item third = base.slice(0, 5).object<Array>().append(Item::integer(-3));
  CHECK(first.object<Array>().at(10'001).first().word() == -1);
  CHECK(second.object<Array>().at(10'001).first().word() == -2);
  CHECK(third.object<Array>().at(6).first().word() == -3);
  CHECK(base.at(6).first().word() == 5);
}

TEST_CASE("map:merge treats shared keys alike in small and large maps") {
  const int padding = GENERATE(0, 100);
  std::vector<std::pair<Given, Given>> entries{{"k", 1}};
  for (int i = 0; i < padding; ++i) entries.emplace_back(i, i);
  const Sequence maps = sequence_of({map_of(entries), map_of({{"k", 2}, {"new", 3}})});
  Caller caller;
  const auto merged = [&](const char* policy, const char* key) {
    const Sequence map = caller.call("map:merge", {maps, map_of({{"duplicates", policy}})});
    return caller.outcome("map:get", {map, key});
  };
  CHECK(merged("use-first", "k") == "1");
  CHECK(merged("use-first", "new") == "3");
  CHECK(merged("use-last", "k") == "2");
  CHECK(merged("combine", "k") == "1|2");
  CHECK(caller.outcome("map:merge", {maps, map_of({{"duplicates", "reject"}})}) == "FOJS0003");
  CHECK(caller.outcome("map:merge", {maps, map_of({{"duplicates", "both"}})}) == "FOJS0005");
  CHECK(caller.outcome("map:get", {maps.first(), "k"}) == "1");
}

TEST_CASE("functions on sequences, maps and arrays") {
  const Sequence numbers = sequence_of({1, 2, 3});
  const Item array = array_of({1, 2, 3});
  const Item minus = make<Subtraction>()->item();
  const Item nan = Item::floating(std::nan(""));
  check_calls({
      {"fn:insert-before", {numbers, 9, "x"}, "1|2|3|x"},
      {"fn:insert-before", {numbers, 2, "x"}, "1|x|2|3"},
      {"fn:remove", {numbers, 2}, "1|3"},
      {"fn:remove", {numbers, 0}, "1|2|3"},
      {"fn:reverse", {numbers}, "3|2|1"},
      {"fn:tail", {Sequence()}, ""},
      {"fn:subsequence", {numbers, 0, 3}, "1|2"},
      {"fn:distinct-values", {sequence_of({1, "1", 1.0, nan, nan})}, "1|1|NaN"},
      {"fn:index-of", {sequence_of({1, "1", 1.0}), 1}, "1|3"},
      {"fn:index-of", {nan, nan}, ""},
      {"fn:exactly-one", {numbers}, "FORG0005"},
      {"fn:sort", {sequence_of({2, nan, 1.5})}, "NaN|1.5|2"},
      {"fn:sort", {numbers, Sequence(), array_of({"b", "a", "b"})}, "2|1|3"},
      {"fn:sort", {sequence_of({1, "a"})}, "XPTY0004"},
      {"fn:filter", {numbers, array}, "XPTY0004"},
      {"fn:fold-left", {numbers, 0, minus}, "-6"},
      {"fn:fold-right", {numbers, 0, minus}, "2"},
      {"fn:for-each-pair", {numbers, sequence_of({5, 5}), minus}, "-4|-3"},
      {"fn:apply", {minus, array}, "FOAP0001"},
      {"fn:error", {qname_item(Name("urn:x", "bad", "x"))}, "x:bad"},
      {"fn:error", {}, "FOER0000"},
      {"map:find",
       {array_of({map_of({{"a", map_of({{"k", 1}})}}), map_of({{"k", 2}})}), "k"},
       "1|2"},
      {"array:subarray", {array, 4}, ""},
      {"array:subarray", {array, 2, 3}, "FOAY0001"},
      {"array:subarray", {array, 2, -1}, "FOAY0002"},
      {"array:remove", {array, sequence_of({3, 1, 1})}, "2"},
      {"array:remove", {array, 3}, "1|2"},
      {"array:insert-before", {array, 5, "x"}, "FOAY0001"},
      {"array:put", {array, 2, "x"}, "1|x|3"},
      {"array:join", {sequence_of({array, array_of({4})})}, "1|2|3|4"},
      {"array:fold-right", {array, 0, minus}, "2"},
      {"array:sort", {array_of({sequence_of({1, 2}), 1, 0})}, "0|1|1|2"},
      {"fn:deep-equal", {map_of({{1, 2}, {3, nan}}), map_of({{3, nan}, {1.0, 2}})}, "true"},
      {"fn:deep-equal", {map_of({{1, 2}}), map_of({{2, 2}})}, "false"},
      {"fn:deep-equal", {array, array_of({numbers})}, "false"},
      {"fn:deep-equal", {minus, minus}, "FOTY0015"},
      {"fn:deep-equal", {tree_of("ab.!c1.."), tree_of("a!b.c1..")}, "true"},
      {"fn:deep-equal", {tree_of("ab.c.."), tree_of("abc...")}, "false"},
      {"fn:deep-equal", {tree_of("abc..."), tree_of("ab.c..")}, "false"},
      {"fn:deep-equal", {tree_of("a1!2."), tree_of("a12.")}, "false"},
  });
}

TEST_CASE("values may nest deeper than the stack") {
  constexpr std::size_t depth = 100'000;
  Item nested = Item::integer(7);
  for (std::size_t i = 0; i < depth; ++i) nested = array_item({nested});
  const std::string shape = std::string(depth, 'a') + std::string(depth, '.');
  check_calls({
      {"array:flatten", {nested}, "7"},
      {"fn:deep-equal", {nested, nested}, "true"},
      {"fn:deep-equal", {tree_of(shape), tree_of(shape)}, "true"},
  });
}

TEST_CASE("functions on nodes") {
  TreeBuilder builder;
  builder.start_document();
  builder.start_element(Name("urn:p", "a", "p"));  // 1
  builder.namespace_binding("p", "urn:p");
  builder.attribute(Name(vocabulary::xml, "base", "xml"), "x/");
  builder.attribute(Name(vocabulary::xml, "lang", "xml"), "en-GB");
  builder.start_element(Name("", "b"));  // 5
  builder.attribute(Name(vocabulary::xml, "id", "xml"), "one");
  builder.text("first");
  builder.end_element();
  builder.start_element(Name("", "b"));  // 8
  builder.attribute(Name("", "to"), "one two");
  builder.set_role(AttributeRole::idref);
  builder.text("second");
  builder.end_element();
  builder.end_element();
  builder.end_document();
  const Item document = builder.finish(Item::of_text(Type::any_uri, "file:///d/doc.xml"));
  const Item outer = node_at(document, 1);
  const Item first = node_at(document, 5);
  const Item second = node_at(document, 8);
  check_calls({
      {"fn:name", {outer}, "p:a"},
      {"fn:base-uri", {second}, "file:///d/x/"},
      {"fn:lang", {"EN", second}, "true"},
      {"fn:lang", {"e", second}, "false"},
      {"fn:path", {node_at(document, 9)}, "/Q{urn:p}a[1]/Q{}b[2]/@to"},
      {"fn:path", {document}, "/"},
      {"fn:has-children", {tree_of("a.")}, "false"},
      {"fn:innermost", {sequence_of({second, outer, first, second})}, "first|second"},
      {"fn:outermost", {sequence_of({second, outer, first})}, "firstsecond"},
      {"fn:id", {"two one one", second}, "first"},
      {"fn:idref", {"two", first}, "one two"},
      {"fn:id", {"one", tree_of("a.")}, "FODC0001"},
      {"fn:in-scope-prefixes", {first}, "p|xml"},
      {"fn:namespace-uri-for-prefix", {"p", first}, "urn:p"},
      {"fn:resolve-QName", {"q:x", first}, "FONS0004"},
      {"fn:QName", {"", "p:x"}, "FOCA0002"},
  });
}

TEST_CASE("trace logs a line and returns its argument") {
  Caller caller;
  CHECK(caller.outcome("fn:trace", {sequence_of({1, "a"}), "items"}) == "1|a");
  CHECK(caller.log() == "items: (1, a)\n");
}

}  // namespace xsparql
