#include <catch2/catch.hpp>
#include <map>

#include "support.hpp"
#include "tests/support/scratch_folder.hpp"

// Random nested programs over random XML, SQL and RDF. The plain plan is the oracle.
namespace xsparql::testing {
namespace {

// Each source has records with a text key, which may be missing or spell a number, and a number.
void write_data(Dice& dice, const ScratchFolder& folder) {
  const auto key = [&] { return dice.pick({"1", "2", "3", "1", "2", "01", "2.0"}); };
  std::string xml;
  std::string sql = "CREATE TABLE t (id INTEGER PRIMARY KEY, k TEXT, n INTEGER);";
  std::string turtle = "@prefix : <x:> .";
  for (std::size_t i = 0, count = dice.below(7); i < count; ++i) {
    const std::string id = std::to_string(i);
    xml += text({"<r", dice.one_in(6) ? "" : " k='" + key() + "'", " n='", dice.number(4), "'>",
                 dice.one_in(3) ? "" : "<m>" + key() + "</m>",
                 dice.one_in(2) ? "" : "<m>" + key() + "</m>", "</r>",
                 dice.one_in(3) ? "</g><g>" : ""});
    sql += text({"INSERT INTO t VALUES (", id, ", ", dice.one_in(6) ? "NULL" : "'" + key() + "'",
                 ", ", dice.one_in(6) ? "NULL" : dice.number(4), ");"});
    turtle += text({":s", id, " :k '", key(), "'",
                    dice.one_in(4) ? "" : "; :n " + dice.pick({"0", "1", "2", "02", "2.0", "3e0"}),
                    dice.one_in(2) ? "" : "; :next :s" + dice.number(5), " ."});
  }
  folder.write("d.xml", "<d><g>" + xml + "</g></d>");
  folder.write("d.sql", sql);
  folder.write("d.ttl", turtle);
}

class ProgramMaker {
 public:
  ProgramMaker(Dice& dice, const ScratchFolder& folder)
      : dice_(dice),
        records_("doc('" + folder.uri("d.xml") + "')//r"),
        graph_(" from <" + folder.uri("d.ttl") + "> ") {}

  std::string program() {
    return text({"prefix : <x:>\ndeclare function local:find($k) { for $r in ", records_,
                 " where $r/@k = $k return $r };\n",
                 "declare function local:same($a, $b) { $a = $b };\n", flwor(3)});
  }

 private:
  struct Scope {
    std::vector<std::string> singles{"1", "2", "'2'"};  // Each has at most one item.
    std::vector<std::string> sequences;
    std::vector<std::string> records;
    std::vector<std::string> subjects;
  };

  std::string fresh() { return "$v" + std::to_string(++variables_); }
  // Mostly a recent one, so that clauses are correlated.
  std::string single() {
    const std::size_t back =
        std::min(dice_.below(scope_.singles.size()), dice_.below(scope_.singles.size()));
    return scope_.singles[scope_.singles.size() - 1 - back];
  }
  std::string operand() {
    if (dice_.one_in(12)) return records_ + dice_.pick({"/@k", "/m"});
    if (dice_.one_in(6) && !scope_.sequences.empty()) return dice_.pick(scope_.sequences);
    return dice_.one_in(8) ? "(" + single() + " * 2)" : single();
  }
  std::string sign() {
    return dice_.pick({" = ", " = ", " = ", " = ", " < ", " >= ", " > ", " != "});
  }
  std::string comparison(const std::string& own) {
    const std::string made =
        dice_.one_in(2) ? text({own, sign(), operand()}) : text({operand(), sign(), own});
    return dice_.one_in(8) ? "not(" + made + ")" : made;
  }

  std::string predicate() {
    const std::string own = dice_.pick({"@k", "@n", "m"});
    if (!dice_.one_in(3)) return comparison(own);
    return dice_.pick({"m[" + comparison(".") + "]",
                       dice_.pick({"some", "every"}) + " $m in m satisfies " + comparison("$m"),
                       "exists(for $m in m where " + comparison("$m") + " return $m)",
                       "local:same(" + own + ", " + single() + ")", own + " = //m"});
  }

  std::string xml_source() {
    if (dice_.one_in(8)) return "local:find(" + single() + ")";
    if (scope_.records.empty() || !dice_.one_in(5)) return records_;
    const std::string other = dice_.pick(scope_.records);
    return dice_.pick({other + "/../r", "root(" + other + ")//r"});
  }

  std::string xml_clause() {
    const std::string name = fresh();
    std::string filter = dice_.one_in(2) ? "[" + predicate() + "]" : "";
    if (dice_.one_in(5))
      filter += dice_.pick({"[1]", "[1]", "[2]", "[last()]", "[position() < 3]"});
    const std::string source = xml_source();
    scope_.records.push_back(name);
    scope_.singles.insert(scope_.singles.end(), {name + "/@k", name + "/@n"});
    scope_.sequences.push_back(name + "/m");
    return text({"for ", name, dice_.one_in(10) ? " allowing empty" : "", " in ", source, filter});
  }

  std::string row_clause() {
    const std::string row = fresh();
    scope_.singles.insert(scope_.singles.end(), {row + "/k", row + "/n"});
    return text({"for row ", row, " from t let $_ := 0"});
  }

  std::string sql_clause() {
    if (dice_.one_in(8)) return row_clause();
    const auto condition = [&] {
      return text({dice_.pick({"k", "n"}), sign(), "{", single(), "}"});
    };
    const std::string where =
        dice_.one_in(4)
            ? ""
            : text({" where ", condition(),
                    dice_.one_in(3) ? dice_.pick({" and ", " and ", " or "}) + condition() : ""});
    const std::string key = fresh();
    const std::string number = fresh();
    scope_.singles.insert(scope_.singles.end(), {key, number});
    // The `let` makes the next `where` XQuery's.
    const std::vector<std::string> columns =
        split(dice_.pick({"k,n", "k,n", "k,n", "upper(k),n", "max(k),count(*)", "min(k),sum(n)",
                          "k,sign(n)"}),
              ',');
    return text({"for ", dice_.one_in(8) ? "distinct " : "", columns[0], " as ", key, ", ",
                 columns[1], " as ", number, " from t", where,
                 where.empty() || dice_.one_in(2) ? " let $_ := 0" : ""});
  }

  std::string rdf_clause() {
    const std::string subject = fresh();
    const std::string key = fresh();
    const std::string number = fresh();
    const std::string outer = fresh();
    const std::string other = scope_.subjects.empty() ? ":s1" : dice_.pick(scope_.subjects);
    const std::string extra = dice_.pick(
        {"", subject + " :k " + outer + " .", subject + " :next " + other + " .",
         other + " :next+ " + subject + " .", "minus { " + subject + " :k " + outer + " }",
         "filter(" + number + sign() + outer + ")", "filter(sameTerm(" + key + ", " + outer + "))",
         "filter not exists { ?x :next " + subject + "; :n " + outer + " }",
         "{ select " + subject + " { " + subject + " :next ?y } }",
         "{ " + subject + " :n " + outer + " } union { " + subject + " :next [] }"});
    const std::string made = text({"let ",
                                   outer,
                                   " := ",
                                   dice_.one_in(5) ? operand() : single(),
                                   " for ",
                                   dice_.one_in(5) ? "distinct " : "",
                                   subject,
                                   " ",
                                   key,
                                   " ",
                                   number,
                                   graph_,
                                   "where { ",
                                   subject,
                                   " :k ",
                                   key,
                                   " optional { ",
                                   subject,
                                   " :n ",
                                   number,
                                   " } ",
                                   extra,
                                   " } order by ",
                                   subject,
                                   dice_.one_in(6) ? " limit 2" : "",
                                   " let $_ := 0"});
    scope_.singles.insert(scope_.singles.end(), {key, number});
    scope_.subjects.push_back(subject);
    return made;
  }

  std::string clause() {
    const std::size_t kind = dice_.below(4);
    std::string made = kind < 2 ? xml_clause() : kind == 2 ? sql_clause() : rdf_clause();
    const std::string own = scope_.singles[scope_.singles.size() - 1 - dice_.below(2)];
    if (dice_.one_in(8)) made += text({" order by string(", own, ")"});
    if (dice_.one_in(20)) made += " count " + fresh();
    if (dice_.one_in(10)) return text({made, " let $ok := ", comparison(own), " where $ok\n"});
    if (!dice_.one_in(3))
      made += text({" where ", comparison(own),
                    dice_.one_in(3) ? dice_.pick({" and ", " or "}) + comparison(single()) : ""});
    return made + "\n";
  }

  std::string flwor(int depth) {
    const Scope outer = scope_;
    std::string made = clause();
    for (int i = 0; i < 2 && dice_.one_in(3); ++i) made += clause();
    if (depth > 1 && dice_.one_in(5))
      made += text({"where ", dice_.pick({"exists(", "empty("}), flwor(depth - 1), ")\n"});
    if (dice_.one_in(6)) made += text({"order by string(", single(), ") descending\n"});
    if (dice_.one_in(10)) {
      const std::string grouping =
          text({"let $g := ", single(), " group by $k := string(", single(), ")"});
      scope_ = outer;
      made +=
          text({grouping, dice_.one_in(2) ? " where " + comparison("$k") : "", " return ",
                dice_.pick({"sum($g ! number())", "(count($g), max($g ! string()))", "avg($g)"})});
      return made;
    }
    if (dice_.one_in(10)) made += "count $c where $c <= 2\n";
    made += result(depth);
    scope_ = outer;
    return made;
  }

  std::string result(int depth) {
    if (depth == 1 || dice_.one_in(5))
      return dice_.pick({"return 1", "return concat(" + single() + ", ';')",
                         "return concat(" + single() + ", '.')",
                         "return if (" + comparison(single()) + ") then 1 else ()"});
    const std::string own = single();
    const std::string inner = "(" + flwor(depth - 1) + ")";
    return dice_.pick(
        {"return count" + inner,
         "let $all := " + inner + " return <c n='{count($all)}' any='{exists($all)}'/>",
         "return <e k='{" + own + "}'>{" + inner + "}</e>", "return (" + inner + "[1], '|')",
         "return sum(" + inner + " ! string-length(string()))",
         "return if (" + own + " = '2') then " + inner + " else 'no'",
         "return every $x in " + inner + " satisfies string($x) = '1'",
         "return " + inner + "[position() <= 2]"});
  }

  Dice& dice_;
  std::string records_;
  std::string graph_;
  Scope scope_;
  int variables_ = 0;
};

}  // namespace

TEST_CASE("the optimised plan of a random program gives what the plain one gives") {
  constexpr unsigned programs = 1500;
  std::map<std::string, unsigned> seen{
      {"hash join", 0}, {"sorted join", 0},           {"binary search", 0}, {"with sql scan", 0},
      {"GROUP BY", 0},  {"many in one statement", 0}, {"fn:sum", 0},        {"index join", 0}};
  unsigned compared = 0;
  for (unsigned seed = 1; seed <= programs; ++seed) {
    Dice dice(seed);
    const ScratchFolder folder;
    write_data(dice, folder);
    const std::string program = ProgramMaker(dice, folder).program();
    CAPTURE(seed, program, folder.read("d.xml"), folder.read("d.sql"), folder.read("d.ttl"));
    Options options{.optimize = false, .databases = {{"", folder.path("d.sql")}}};
    std::string expected;
    try {
      expected = output_of(program, options);
    } catch (const Failure& failure) {
      // The optimizer may avoid a type error, but the generator must not make any other.
      REQUIRE_THAT(failure.details().code,
                   Catch::Equals("XPTY0004") || Catch::StartsWith("FORG000"));
      continue;
    }
    options.optimize = true;
    REQUIRE(output_of(program, options) == expected);
    ++compared;
    Program(Source::from_text(program), options).explain({.write = [&](std::string_view plan) {
      for (auto& [join, count] : seen) count += plan.find(join) != std::string_view::npos ? 1 : 0;
    }});
  }
  CHECK(compared > programs / 2);
  for (const auto& [join, count] : seen) {
    CAPTURE(join, count);
    CHECK(count > 0);
  }
}

}  // namespace xsparql::testing
