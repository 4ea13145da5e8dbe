// Finds the temporal annotations in a result.
import type { Solutions } from "./terms";

/** Dates and times of day are counted in milliseconds. */
export type Scale = "number" | "date" | "time";

export interface Interval {
  /** Infinite if it is open. */
  start: number;
  end: number;
  text: string;
}

/** One line of a timeline. */
export interface Period {
  label: string;
  scale: Scale;
  intervals: Interval[];
}

const end = String.raw`\s*([+-]?inf|now|[+-]?\d[\d.eE+-]*|"[\d:.TZ+-]+")\s*`;
const interval = new RegExp(String.raw`\[${end}(?:,${end})?\]`, "g");

function pointOf(written: string): { at: number; scale?: Scale } {
  if (/inf$|^now$/.test(written)) return { at: written.startsWith("-") ? -Infinity : Infinity };
  if (!written.startsWith('"')) return { at: Number(written), scale: "number" };
  const text = written.slice(1, -1);
  const zone = /(?:Z|[+-]\d\d:\d\d)$/.exec(text)?.[0] ?? "";
  const local = text.slice(0, text.length - zone.length);
  const scale = /^\d\d:/.test(text) ? "time" : "date";
  const day = scale === "time" ? "1970-01-01T" : "";
  const time = local.includes(":") ? "" : "T00:00";
  return { at: Date.parse(`${day}${local}${time}${zone || "Z"}`), scale };
}

function inShort(written: string): string {
  return written.replace(/(\d\d:\d\d):00"/, "$1").replaceAll('"', "").replace(/\+?inf/, "∞");
}

/** The period of an annotation, in a list that is empty if the text is none or has no time. */
export function periodIn(annotation: string, label: string): Period[] {
  if (!/^[[{(][^]*[\]})]$/.test(annotation)) return [];
  const period: Period = { label, scale: "number", intervals: [] };
  for (const [, first = "", last = first] of annotation.matchAll(interval)) {
    const [start, stop] = [pointOf(first), pointOf(last)];
    period.scale = start.scale ?? stop.scale ?? period.scale;
    const text = [...new Set([first, last])].map(inShort).join(" – ");
    if (!(start.at <= stop.at)) return [];
    period.intervals.push({ start: start.at, end: stop.at, text });
  }
  return period.intervals.length > 0 ? [period] : [];
}

function labelOf(parts: string[]): string {
  return parts.filter((text) => text !== "").join("  ");
}

export function periodsOfSolutions({ columns, rows }: Solutions): Period[] {
  return rows.flatMap((row) => {
    const found = row.map((term, at) => periodIn(term.text, columns[at] ?? ""));
    const periods = found.flat();
    if (periods.length === 0) return [];
    const others = row.filter((_, at) => found[at]?.length === 0).map((term) => term.text);
    return periods.map((period) => ({
      ...period,
      label: labelOf([...others, periods.length > 1 ? period.label : ""]),
    }));
  });
}

/** Annotated Turtle has each annotated statement on a line of its own. */
export function periodsOfStatements(turtle: string): Period[] {
  const string = /"(?:[^"\\]|\\.)*"/g;
  return turtle.split("\n").flatMap((line) => {
    const dot = line.replace(string, (text) => "_".repeat(text.length)).indexOf(" . ");
    return dot < 0 ? [] : periodIn(line.slice(dot + 3), line.slice(0, dot));
  });
}

export function childText(parent: Element | null, name: string): string {
  const child = [...(parent?.children ?? [])].find((element) => element.localName === name);
  return child?.textContent?.trim() ?? "";
}

function periodOfTimeSpan(span: Element): Period[] {
  const written = (name: string, open: string): string => {
    const text = childText(span, name);
    return text === "" ? open : /^-?\d+$/.test(text) ? text : `"${text}"`;
  };
  const [name, address] = ["name", "address"].map((field) => childText(span.parentElement, field));
  const annotation = `[${written("begin", "-inf")},${written("end", "+inf")}]`;
  return periodIn(annotation, labelOf([name ?? "", address ?? ""]));
}

/** Those of KML's time spans, and of attributes and leaves whose whole text is an annotation. */
export function periodsOfElements(root: Element): Period[] {
  const valuesOf = (element: Element | null): string[] => [
    ...[...(element?.attributes ?? [])]
      .filter(({ name }) => !name.startsWith("xmlns"))
      .map(({ value }) => value),
    element?.firstElementChild ? "" : (element?.textContent ?? ""),
  ];
  return [...root.querySelectorAll("*")].flatMap((element) => {
    if (element.localName === "TimeSpan") return periodOfTimeSpan(element);
    const values = valuesOf(element);
    const others = values.filter((value) => periodIn(value, "").length === 0);
    if (others.length === values.length) return [];
    const label = labelOf([...valuesOf(element.parentElement), ...others]) || element.localName;
    return values.flatMap((value) => periodIn(value, label));
  });
}
