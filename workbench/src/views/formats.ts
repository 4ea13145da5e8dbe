import { isMapping } from "../catalogue";
import type { Result } from "../server";

export interface Format {
  family: Result["family"];
  /** Its name for --to. */
  to: string;
  label: string;
  extension: string;
}

function familyOf(family: Format["family"], rows: [string, string, string][]): Format[] {
  return rows.map(([to, label, extension]) => ({ family, to, label, extension }));
}

const plainText: Format = { family: "items", to: "text", label: "Text", extension: "txt" };

export const formats: Format[] = [
  ...familyOf("solutions", [
    ["tsv", "TSV", "tsv"],
    ["csv", "CSV", "csv"],
    ["srj", "JSON", "srj"],
    ["srx", "XML", "srx"],
  ]),
  ...familyOf("graphs", [
    ["turtle", "Turtle", "ttl"],
    ["attl", "Annotated Turtle", "attl"],
    ["trig", "TriG", "trig"],
    ["ntriples", "N-Triples", "nt"],
    ["nquads", "N-Quads", "nq"],
    ["rdfxml", "RDF/XML", "rdf"],
    ["jsonld", "JSON-LD", "jsonld"],
  ]),
  ...familyOf("items", [
    ["xml", "XML", "xml"],
    ["html", "HTML", "html"],
    ["xhtml", "XHTML", "xhtml"],
    ["json", "JSON", "json"],
  ]),
  plainText,
];

/** With no --to, the format follows from the program's name and the start of the result. */
function guess({ family, text }: Result, program: string): string {
  if (family === "solutions") return "tsv";
  if (text.startsWith("@domain")) return "attl";
  if (isMapping(program)) return "nquads";
  if (family === "graphs" || /^@(prefix|base) /.test(text))
    return / \{$/m.test(text) ? "trig" : "turtle";
  if (/^<(!DOCTYPE )?html\b/i.test(text)) return "html";
  return text.startsWith("<") ? "xml" : /^(\{\s*["}]|\[\s*[{["])/.test(text) ? "json" : "text";
}

export function formatOf(result: Result, program: string): Format {
  const to = result.to || guess(result, program);
  return formats.find((format) => format.to === to) ?? plainText;
}
