import {
  type CompletionContext,
  type CompletionResult,
  autocompletion,
  closeBrackets,
  closeBracketsKeymap,
} from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { HighlightStyle, bracketMatching, syntaxHighlighting } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { highlightSelectionMatches, searchKeymap } from "@codemirror/search";
import { EditorState, type Extension, Prec } from "@codemirror/state";
import { EditorView, highlightActiveLineGutter, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import type { Problem } from "../server";
import { adviceOf, rangeOf } from "./problems";
import { keywords, languageOf, syntaxOfFile } from "./tokens";
import { wrapping } from "./wrapping";

const highlighting = HighlightStyle.define([
  { tag: tags.keyword, class: "keyword" },
  { tag: tags.variableName, class: "variable" },
  { tag: tags.macroName, class: "function" },
  { tag: [tags.url, tags.namespace], class: "iri" },
  { tag: tags.string, class: "string" },
  { tag: [tags.number, tags.atom], class: "number" },
  { tag: tags.tagName, class: "tag" },
  { tag: tags.attributeName, class: "attribute" },
  { tag: [tags.comment, tags.meta], class: "comment" },
  { tag: tags.punctuation, class: "punctuation" },
]);

function basics(path: string): Extension {
  return [
    languageOf(syntaxOfFile(path)),
    syntaxHighlighting(highlighting),
    lineNumbers(),
    keymap.of([...searchKeymap, ...defaultKeymap]),
    wrapping,
    EditorView.contentAttributes.of({ "aria-label": path }),
  ];
}

/** Offers the variables and prefixed names that the text has, and on request the keywords. */
function complete(context: CompletionContext): CompletionResult | null {
  const typed = context.matchBefore(/[$?][\p{L}\p{N}_-]*|[\p{L}\p{N}_:-]*/u);
  if (!typed || !(context.explicit || /^[$?].|:./.test(typed.text))) return null;
  const text = context.state.doc.toString();
  const names = new Set(text.match(/(?:[$?]|\b[\w-]+:|:)[\p{L}_][\p{L}\p{N}_-]*/gu));
  names.delete(typed.text);
  const labels = [...names, ...(context.explicit ? keywords : [])];
  const options = labels.filter((label) => label.startsWith(typed.text));
  return { from: typed.from, options: options.map((label) => ({ label })) };
}

/** A highlighted text that cannot be changed. The path's extension gives its syntax. */
export function viewer(path: string, text: string): EditorView {
  return new EditorView({ doc: text, extensions: [basics(path), EditorState.readOnly.of(true)] });
}

export class Editor {
  private readonly view: EditorView;

  constructor(
    parent: HTMLElement,
    private readonly onEdit: () => void,
  ) {
    this.view = new EditorView({ parent });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** This can be undone. */
  set text(insert: string) {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert } });
  }

  open(path: string, text: string): void {
    const extensions = [
      keymap.of([...closeBracketsKeymap, ...historyKeymap, indentWithTab]),
      basics(path),
      history(),
      bracketMatching(),
      closeBrackets(),
      highlightActiveLineGutter(),
      highlightSelectionMatches(),
      autocompletion({ override: [complete], icons: false }),
      // The page runs the program on these keys, so they must not also insert a line.
      Prec.highest(keymap.of([{ key: "Mod-Enter", run: () => true }])),
      EditorView.updateListener.of((update) => update.docChanged && this.onEdit()),
    ];
    this.view.setState(EditorState.create({ doc: text, extensions }));
  }

  mark(problem: Problem | undefined): void {
    const range = problem && rangeOf(problem, this.view.state.doc);
    const mark = range && { ...range, severity: "error" as const, message: adviceOf(problem) };
    this.view.dispatch(setDiagnostics(this.view.state, mark ? [mark] : []));
  }

  goTo(problem: Problem): void {
    const range = rangeOf(problem, this.view.state.doc);
    if (range) this.view.dispatch({ selection: { anchor: range.from }, scrollIntoView: true });
    this.view.focus();
  }
}
