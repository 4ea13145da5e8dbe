// RDF terms as Turtle writes them, which is also how they stand in TSV results.

export interface Term {
  kind: "iri" | "blank" | "string" | "number" | "unbound";
  text: string;
  /** A language tag with its @, or a datatype. */
  note: string;
}

export interface Solutions {
  columns: string[];
  rows: Term[][];
}

/** Namespaces by their prefixes. */
export type Prefixes = Map<string, string>;

const wellKnown: [string, string][] = [
  ["rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"],
  ["rdfs", "http://www.w3.org/2000/01/rdf-schema#"],
  ["xsd", "http://www.w3.org/2001/XMLSchema#"],
  ["an", "http://xsparql.deri.org/annotation#"],
];

const escapes: Record<string, string> = { t: "\t", n: "\n", r: "\r", b: "\b", f: "\f" };

export function prefixesIn(program: string): Prefixes {
  const declared = program.matchAll(/\bprefix\s+([\w.-]*):\s*<([^<>\s]+)>/gi);
  const prefixes = new Map(wellKnown);
  for (const [, prefix = "", iri = ""] of declared) prefixes.set(prefix, iri);
  return prefixes;
}

function shortened(iri: string, prefixes: Prefixes): string {
  for (const [prefix, namespace] of prefixes) {
    const local = iri.slice(namespace.length);
    if (iri.startsWith(namespace) && !/[/#?]/.test(local)) return `${prefix}:${local}`;
  }
  return `<${iri}>`;
}

function unescaped(text: string): string {
  return text.replace(/\\(u[\da-fA-F]{4}|U[\da-fA-F]{8}|.)/g, (_, code: string) =>
    code.length > 1 ? String.fromCodePoint(parseInt(code.slice(1), 16)) : (escapes[code] ?? code),
  );
}

export function readTerm(written: string, prefixes: Prefixes): Term {
  if (written === "") return { kind: "unbound", text: "", note: "" };
  if (written.startsWith("_:")) return { kind: "blank", text: written, note: "" };
  if (written.startsWith("<"))
    return { kind: "iri", text: shortened(unescaped(written.slice(1, -1)), prefixes), note: "" };
  if (!written.startsWith('"')) return { kind: "number", text: written, note: "" };
  const end = written.lastIndexOf('"');
  const suffix = written.slice(end + 1);
  const note = suffix.startsWith("^^<") ? shortened(suffix.slice(3, -1), prefixes) : suffix;
  return { kind: "string", text: unescaped(written.slice(1, end)), note };
}

/** A last line without its line break was cut short, and is left out. */
export function readSolutions(tsv: string, prefixes: Prefixes): Solutions {
  const [head = "", ...lines] = tsv.split("\n").slice(0, -1);
  const cells = (line: string): string[] => (head === "" ? [] : line.split("\t"));
  return {
    columns: cells(head),
    rows: lines.map((line) => cells(line).map((cell) => readTerm(cell, prefixes))),
  };
}
