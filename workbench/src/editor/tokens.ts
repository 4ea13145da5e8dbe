// Highlighting is a guess from the look of the text. Only the server parses a program.
import { StreamLanguage, type StringStream } from "@codemirror/language";

/** What the text is at its top level. */
export type Syntax = "script" | "query" | "xml" | "data" | "plain";

type Region = "code" | "comment" | "tag" | "content" | "xml-comment" | "cdata" | Quoted;
type Quoted = `${"string" | "attribute"} ${string}`;

interface State {
  regions: Region[];
  /** After an operand, `<` is a comparison and starts no element. */
  followsOperand: boolean;
}

export const keywords = `
  all and as asc ascending ask assign at base bind by case cast castable catch clear collation
  construct copy create declare default delete desc descending describe distinct div drop element
  else empty endpoint eq every except exists external filter for from function ge graph group
  groupby gt having idiv if import in insert instance intersect is le let limit load lt minus mod
  module named namespace ne not null of offset option optional or order orderby prefix reduced
  return satisfies select service silent some stable switch table then to treat try typeswitch
  union update using values variable version where window with xquery`
  .trim()
  .split(/\s+/);
const keywordSet = new Set(keywords);

const word = String.raw`[\p{L}_](?:[\p{L}\p{N}_-]|\.(?=[\p{L}\p{N}_]))*`;
const variable = new RegExp(`^[$?]${word}(?::${word})?`, "u");
const prefixedName = new RegExp(`^(?:${word})?:(?![:=])[\\p{L}\\p{N}_-]*`, "u");
const plainName = new RegExp(`^${word}`, "u");
const xmlName = /^[\p{L}\p{N}_:.-]+/u;
const iri = /^<[^\s<>"{}|^`\\]*>/;

function enter(state: State, region: Region, style: string | null): string | null {
  state.regions.push(region);
  return style;
}

function leave(state: State, style: string | null): string | null {
  if (state.regions.length > 1) state.regions.pop();
  return style;
}

function startsElement(stream: StringStream, state: State): boolean {
  if (state.followsOperand || !stream.match(/^<[\p{L}_]/u, false)) return false;
  // <places.ttl> and <http://a/b> are IRIs; <name>, <a:b> and <br/> are tags.
  const isIri = stream.match(/^<[^\s<>"{}]*(?:[.#]|\/[^>])[^\s<>"{}]*>/, false);
  return !isIri || stream.match(/^<[\w:-]+\/?>/, false) !== null;
}

function readName(stream: StringStream, state: State): string | null {
  const before = stream.string[stream.start - 1] ?? " ";
  const isPrefixed = stream.match(prefixedName) !== null;
  if (!isPrefixed && !stream.match(plainName)) {
    state.followsOperand = /[)\].]/.test(stream.next() ?? "");
    return "punctuation";
  }
  const name = stream.current();
  if (!/[/@?]/.test(before) && keywordSet.has(name.toLowerCase())) {
    state.followsOperand = false;
    return "keyword";
  }
  if (stream.peek() === "(") return "macroName";
  if (/^(true|false|a|inf)$/.test(name)) return "atom";
  return isPrefixed ? "namespace" : null;
}

function readCode(stream: StringStream, state: State, syntax: Syntax): string | null {
  if (stream.eatSpace()) return null;
  const isScript = syntax === "script";
  // In a script, (:a :b) is a list or a call, and f#1 a function.
  if (isScript && stream.match(/^\(:(?![\p{L}_{])/u)) return enter(state, "comment", "comment");
  if (stream.match(isScript ? /^#(?!\d).*/ : /^(?:#|-- ).*/)) return "comment";
  if (isScript && startsElement(stream, state)) return readContent(stream, state, syntax);
  state.followsOperand = true;
  if (stream.match(/^(?:"""|'''|"|')/)) return enter(state, `string ${stream.current()}`, "string");
  if (stream.match(iri)) return "url";
  if (stream.match(variable)) return "variableName";
  if (stream.match(/^(?:\d+(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?/i)) return "number";
  if (stream.match(/^@(?:prefix|base|domain)\b/)) return "keyword";
  if (stream.match(/^@[\w:-]+/)) return "attributeName";
  if (stream.eat("}")) return leave(state, "punctuation");
  if (stream.match(/^(?:\{|::|:=)/)) {
    state.followsOperand = false;
    return stream.current() === "{" ? enter(state, "code", "punctuation") : "punctuation";
  }
  return readName(stream, state);
}

function readEnclosed(stream: StringStream, state: State, syntax: Syntax): boolean {
  if (syntax !== "script" || stream.match("{{") || !stream.eat("{")) return false;
  state.followsOperand = false;
  state.regions.push("code");
  return true;
}

function readContent(stream: StringStream, state: State, syntax: Syntax): string | null {
  if (stream.match("<!--")) return enter(state, "xml-comment", "comment");
  if (stream.match("<![CDATA[")) return enter(state, "cdata", "string");
  if (stream.match(/^<[?!][^>]*>?/)) return "meta";
  state.followsOperand = true;
  if (stream.match(/^<\/[^>]*>?/)) return leave(state, "tagName");
  if (stream.eat("<")) return stream.match(xmlName) ? enter(state, "tag", "tagName") : null;
  if (stream.match(/^&#?\w+;/)) return "atom";
  if (readEnclosed(stream, state, syntax)) return "punctuation";
  if (stream.pos === stream.start) stream.match(/^[^][^<{&]*/);
  return null;
}

function readTag(stream: StringStream, state: State): string | null {
  if (stream.match("/>")) return leave(state, "tagName");
  if (stream.eat(">")) return enter(state, "content", leave(state, "tagName"));
  if (stream.eat(/["']/)) return enter(state, `attribute ${stream.current()}`, "string");
  if (stream.match(xmlName)) return "attributeName";
  stream.next();
  return "punctuation";
}

function readQuoted(stream: StringStream, state: State, syntax: Syntax, region: Quoted): string {
  const [kind, quote = ""] = region.split(" ");
  if (kind === "attribute" && readEnclosed(stream, state, syntax)) return "punctuation";
  const hasEscapes = kind === "string" && syntax !== "script";
  while (!stream.eol() && !stream.match(quote, false)) {
    if (kind === "attribute" && stream.pos > stream.start && stream.peek() === "{") return "string";
    if (stream.next() === "\\" && hasEscapes) stream.next();
  }
  // Outside scripts, a short string ends with its line, so a stray quote spoils one line only.
  if (stream.match(quote) || (hasEscapes && quote.length === 1)) leave(state, null);
  return "string";
}

function readUntil(stream: StringStream, state: State, end: string, style: string): string | null {
  if (stream.skipTo(end)) {
    stream.match(end);
    return leave(state, style);
  }
  stream.skipToEnd();
  return style;
}

function readToken(stream: StringStream, state: State, syntax: Syntax): string | null {
  const region = state.regions.at(-1) ?? "code";
  switch (region) {
    case "code":
      return readCode(stream, state, syntax);
    case "content":
      return readContent(stream, state, syntax);
    case "tag":
      return readTag(stream, state);
    case "xml-comment":
      return readUntil(stream, state, "-->", "comment");
    case "cdata":
      return readUntil(stream, state, "]]>", "string");
    case "comment":
      if (stream.match("(:")) return enter(state, "comment", "comment");
      if (stream.match(":)")) return leave(state, "comment");
      stream.match(/^[^][^(:]*/);
      return "comment";
    default:
      return readQuoted(stream, state, syntax, region);
  }
}

export function languageOf(syntax: Syntax): StreamLanguage<State> {
  return StreamLanguage.define<State>({
    startState: () => ({ regions: [syntax === "xml" ? "content" : "code"], followsOperand: false }),
    token: (stream, state) => {
      if (syntax !== "plain") return readToken(stream, state, syntax);
      stream.skipToEnd();
      return null;
    },
    languageData: {
      commentTokens: syntax === "script" ? { block: { open: "(:", close: ":)" } } : { line: "#" },
      closeBrackets: { brackets: ["(", "[", "{", '"'] },
    },
  });
}

export function syntaxOfFile(path: string): Syntax {
  const extension = path.slice(path.lastIndexOf(".") + 1);
  if (/^(xsparql|xq|xquery|xqy|xqm)$/.test(extension)) return "script";
  if (/^(rq|sparql|anql|ru)$/.test(extension)) return "query";
  if (/^(xml|kml|x?html|rdf|srx)$/.test(extension)) return "xml";
  return /^(csv|txt)$/.test(extension) ? "plain" : "data";
}
