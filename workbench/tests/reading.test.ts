// The parts that read results and need no browser.
import assert from "node:assert/strict";
import { test } from "node:test";
import { splitWords } from "../src/server";
import { periodIn, periodsOfStatements } from "../src/views/periods";
import { prefixesIn, readSolutions } from "../src/views/terms";
import { numberTicks, timeTicks } from "../src/views/ticks";

test("arguments are split as a shell would", () => {
  assert.deepEqual(splitWords(` a="b c"  --db 'x y.sql' o'k`), ["a=b c", "--db", "x y.sql", "o'k"]);
});

test("terms are read from TSV, without a line that was cut", () => {
  const tsv = '?a\t?b\n<urn:x:y>\t"a\\t\\"\\\\n\\u00e9"^^<urn:x:t>\n\t_:b\n<urn:cu';
  const { rows } = readSolutions(tsv, prefixesIn("PREFIX x: <urn:x:>"));
  const shown = rows.map((row) => row.map(({ kind, text, note }) => `${kind} ${text} ${note}`));
  assert.deepEqual(shown, [
    ["iri x:y ", 'string a\t"\\né x:t'],
    ["unbound  ", "blank _:b "],
  ]);
});

test("intervals are found in annotations of every shape", () => {
  const cases: [string, number[]][] = [
    ["[2009]", [2009, 2009]],
    ["{[-inf,-2.5],[3,+inf]}", [-Infinity, -2.5, 3, Infinity]],
    ["{([2005,2009],1.0), ([2005,2011],0.3)}", [2005, 2009, 2005, 2011]],
    ['["1970-01-02","1970-01-02T02:00:00+01:00"]', [864e5, 9e7]],
    ['["00:00:01","01:00:00Z"]', [1e3, 36e5]],
    ["[[ann, audit], [root]]", []],
    ["see [1,2] below", []],
  ];
  for (const [text, ends] of cases) {
    const intervals = periodIn(text, "").flatMap((period) => period.intervals);
    const found = intervals.flatMap(({ start, end }) => [start, end]);
    assert.deepEqual(found, ends, text);
  }
});

test("a dot in a literal does not end its statement", () => {
  const periods = periodsOfStatements(':a :b "x . [1,2]" .\n:a :b "y \\" . z" . [3,4]\n');
  const found = periods.map(({ label, intervals }) => [label, intervals[0]?.start]);
  assert.deepEqual(found, [[':a :b "y \\" . z"', 3]]);
});

test("ticks are round", () => {
  const dates = (low: string, high: string): string =>
    `${timeTicks(Date.parse(low), Date.parse(high), "date").map(({ label }) => label)}`;
  assert.equal(`${numberTicks(0.05, 0.35, 0.1).map(({ label }) => label)}`, "0.1,0.2,0.3");
  assert.equal(dates("1899-06-01", "2011-01-01"), "1900,1920,1940,1960,1980,2000");
  assert.equal(dates("2020-01-15", "2021-04-15"), "2020-04,2020-07,2020-10,2021-01,2021-04");
  assert.equal(dates("2020-02-27T01:00Z", "2020-03-01T09:00Z"), "2020-02-28,2020-02-29,2020-03-01");
});
