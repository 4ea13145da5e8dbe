import type { Files, Home, Job, Overview } from "./server";

/** A program that the menu offers. */
export interface Entry extends Job {
  id: string;
  group: string;
  summary: string;
  /** The files that it names, if the page has them. */
  inputs: Files;
}

export const firstExample = "pizza/map.xsparql";

const newScript = `(: Paths start from the server's folder. Ctrl+Enter runs the script. :)
for $n in 1 to 5
return <square of="{$n}">{$n * $n}</square>
`;

const newQuery = `# A query sees the server's --data, as the endpoint does. Ctrl+Enter runs it.
SELECT ?subject ?predicate ?object
WHERE {
  ?subject ?predicate ?object .
}
LIMIT 100
`;

/** How the page's address names an entry. */
export function hashOf(entry: Entry): string {
  return `#${encodeURIComponent(entry.id).replaceAll("%2F", "/")}`;
}

export function fileName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

export function withoutExtension(path: string): string {
  return path.replace(/\.[^./]*$/, "");
}

export function isMapping(path: string): boolean {
  return /\.(ttl|rml|r2rml|ya?ml|yarrrml)$/.test(path);
}

function folderOf(path: string): string {
  return path.slice(0, path.lastIndexOf("/") + 1);
}

/** The comment with which a program starts. */
function summaryOf(text: string): string {
  const [, long, short] = /^\s*(?:\(:~?([^]*?):\)|#(.*))/.exec(text) ?? [];
  return (long ?? short ?? "").replace(/\s+/g, " ").trim();
}

function entryOf(home: Home, path: string, text: string, group: string): Entry {
  const id = `${home}/${path}`;
  return { id, home, path, text, group, summary: summaryOf(text), arguments: "", inputs: {} };
}

function exampleOf(path: string, text: string, files: Files): Entry {
  const folder = folderOf(path);
  const entry = entryOf("examples", path, text, `Example: ${folder.slice(0, -1)}`);
  // A mapping cannot name its database, so it gets the one beside it.
  const database = Object.keys(files).find((name) => name.startsWith(folder) && /sql$/.test(name));
  if (database && isMapping(path)) entry.arguments = `--db ${fileName(database)}`;
  entry.arguments = files[`${withoutExtension(path)}.args`]?.trim() ?? entry.arguments;
  for (const [other, content] of Object.entries(files)) {
    const name = other.slice(folder.length);
    if (other !== path && other.startsWith(folder) && (text + entry.arguments).includes(name))
      entry.inputs[name] = content;
  }
  const inputs = Object.keys(entry.inputs).map(fileName).join(", ");
  entry.summary ||= inputs && `${isMapping(path) ? "Maps" : "Reads"} ${inputs}.`;
  return entry;
}

/** Of an example's files, the programs are those that have an expected result. */
function examplesIn(files: Files): Entry[] {
  const stems = new Set(Object.keys(files).map(withoutExtension));
  const rank = (path: string): number => Number(!path.startsWith(folderOf(firstExample)));
  return Object.entries(files)
    .sort(([a], [b]) => rank(a) - rank(b))
    .filter(([path]) => stems.has(`${folderOf(path)}expected/${withoutExtension(fileName(path))}`))
    .filter(([path]) => /\.(xsparql|xq|rq|anql|ru|ttl|yml)$/.test(path))
    .map(([path, text]) => exampleOf(path, text, files));
}

export function entriesOf({ programs, examples }: Overview): Entry[] {
  const blank = (path: string, text: string, summary: string): Entry => ({
    ...entryOf("folder", path, text, "Your own"),
    id: `new/${path}`,
    summary,
  });
  return [
    blank("script.xsparql", newScript, "An XSPARQL or XQuery script over the server's folder."),
    blank("query.rq", newQuery, "A SPARQL or AnQL query over the server's data."),
    ...Object.entries(programs).map(([path, text]) => entryOf("folder", path, text, "This folder")),
    ...examplesIn(examples),
  ];
}
